import { allowsAbsence } from "../../../model/properties.js";
import { nullFixes } from "../../fixes/nulls.js";
import { offering, warning } from "../../problems/problem.js";
import type { PlannedStatement } from "../planned.js";
import { possibleNullsOf } from "./absence.js";
import type { LocatedProblem } from "./located-problem.js";

/** Result columns that have a `NullCause`, where the declared type allows no NULL. */
export function nullResults(planned: PlannedStatement): LocatedProblem[] {
  const { columns } = planned;
  return columns.reads.flatMap(({ plan: { index }, target, nullFacts: { matched, excused }, isTrusted }) => {
    if (isTrusted || excused.has(index) || allowsAbsence(target.use) || target.json?.empty !== undefined) return [];
    const { label, span, nullability } = columns.at(index);
    const { nullCauses = [], nulledBy } = nullability;
    // A `NullCause` does not name its joins, so any other join that is known to have matched can be one of them.
    const mayHaveMatched = matched === "all" || [...matched].some((id) => !nulledBy.some((join) => join.id === id));
    const [possibleNull] = possibleNullsOf(
      planned,
      nullCauses.filter(({ needsJoins }) => !(needsJoins && mayHaveMatched)),
      { isResult: true },
    );
    if (!possibleNull) return [];
    const problem = warning(
      "SM4070",
      `${columns.context.subject}: column "${label}" can be NULL, because ${possibleNull.reason}; but ${target.name} is ${target.use.text}.`,
      `Add "| null" to the type, end a COALESCE with a value that is never NULL, or promise that it never is with @NotNull(${JSON.stringify(label)}).`,
    );
    return [
      {
        ...problem,
        ...offering(nullFixes(target)),
        concerns: [...(target.concerns ?? []), ...possibleNull.concerns],
        span,
      },
    ];
  });
}
