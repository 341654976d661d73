import { allowsAbsence } from "../../../model/properties.js";
import { warning } from "../../problems/problem.js";
import type { PlannedStatement } from "../planned.js";
import { findingsOf } from "./absence.js";
import type { Report } from "./report.js";

/** Result columns with a risk of NULL, in types that allow none. */
export function nullResults(planned: PlannedStatement): Report[] {
  const { columns } = planned;
  return columns.reads.flatMap(({ plan: { index }, target, knowledge: { matched, excused }, isTrusted }) => {
    if (isTrusted || excused.has(index) || allowsAbsence(target.use) || target.json?.empty !== undefined) return [];
    const { label, span, nullability } = columns.at(index);
    const { risks = [], blankedBy } = nullability;
    // A risk does not name its joins, so any other join that is known to have matched can be one of them.
    const mayHaveMatched = matched === "all" || [...matched].some((id) => !blankedBy.some((join) => join.id === id));
    const [finding] = findingsOf(
      planned,
      risks.filter(({ needsJoins }) => !(needsJoins && mayHaveMatched)),
    );
    if (!finding) return [];
    const problem = warning(
      "SM4070",
      `${columns.context.subject}: column "${label}" can be NULL, because ${finding.reason}; but ${target.name} is ${target.use.text}.`,
      `Add "| null" to the type, end a COALESCE with a value that is never NULL, or promise that it never is with @NotNull(${JSON.stringify(label)}).`,
    );
    return [{ ...problem, concerns: [...(target.concerns ?? []), ...finding.concerns], span }];
  });
}
