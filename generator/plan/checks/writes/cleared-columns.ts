import { warning } from "../../problems/problem.js";
import type { PlannedStatement } from "../planned.js";
import { type Absence, bindingOf, possibleNullsOf, stepsOf } from "./absence.js";
import type { LocatedProblem } from "./located-problem.js";

export function clearedColumns(planned: PlannedStatement): LocatedProblem[] {
  const { description, context } = planned.columns;
  const updates = description.writes.assignments.filter(({ command }) => command === "update");
  const assigned = description.writes.assignments
    .flatMap(({ nullCauses }) => nullCauses.flatMap(({ parameters }) => parameters))
    .flatMap((parameter) => stepsOf(bindingOf(planned, parameter).access))
    .flatMap((step) => (step.kind === "property" ? [step.property.name] : []));
  // A statement that stores the discriminant too means to clear the other variants' columns.
  const clears = ({ kind, discriminant }: Absence): boolean =>
    kind === "optional" || (kind === "variant" && !assigned.includes(discriminant!));
  return updates.flatMap(({ column, reference, notNull, nullCauses }) => {
    const ofParameters = notNull ? [] : nullCauses.filter(({ reason }) => !reason);
    return possibleNullsOf(planned, ofParameters, { counts: clears }).map(({ reason, concerns, parameter }) => ({
      ...warning(
        "SM3022",
        `${context.subject}: ${reason}, and where it is absent, SET wipes ${column}.`,
        `To keep what is stored, write "set :patch", which assigns only the properties that an object has, or assign coalesce(…, ${reference}). To clear it on purpose, make ${parameter!.text} required, with "| null".`,
      ),
      concerns,
      span: parameter!.span,
    }));
  });
}
