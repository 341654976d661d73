import type { Operand } from "../../../model/write-facts.js";
import { type Problem, warning } from "../../problems/problem.js";
import type { PlannedStatement } from "../planned.js";
import { possibleNullsOf } from "./absence.js";
import type { LocatedProblem } from "./located-problem.js";

export function nullOperands(planned: PlannedStatement): LocatedProblem[] {
  const { description, context } = planned.columns;
  return description.writes.operands.flatMap(({ of, nullCauses }) =>
    nullCauses.flatMap((cause) =>
      possibleNullsOf(planned, [cause]).map(({ reason, concerns, parameter }) => ({
        ...problemOf(of, `${context.subject}: ${reason}`, parameter!.text, cause.parameters[0]!.isElement === true),
        concerns,
        span: parameter!.span,
      })),
    ),
  );
}

function problemOf(of: Operand["of"], opening: string, parameter: string, isElement: boolean): Problem {
  if (of === "jsonb_set") {
    return warning(
      "SM3024",
      `${opening}, and a NULL argument makes the whole JSON document NULL.`,
      `Make ${parameter} required and not null. To store JSON's null, wrap the new value: coalesce(…, 'null'::jsonb).`,
    );
  }
  const matching =
    of === "equality" ? ' To match NULL, write "is not distinct from" for =, "is distinct from" for <>.' : "";
  return warning(
    "SM3023",
    `${opening}, and ${of === "notIn" ? '"not in" with NULL' : "a comparison with NULL"} holds for no row.`,
    isElement
      ? `Declare the elements of ${parameter} required and not null.`
      : `Make ${parameter} required and not null, or skip the condition for NULL: (${parameter} is null or …).${matching}`,
  );
}
