import { type Problem, quoted, warning } from "../../problems/problem.js";
import type { PlannedStatement } from "../planned.js";
import { type Absence, type BoundParameter, possibleNullsOf } from "./absence.js";
import type { LocatedProblem } from "./located-problem.js";

export function nullsIntoNotNull(planned: PlannedStatement): LocatedProblem[] {
  const { description, context } = planned.columns;
  return description.writes.assignments.flatMap(
    ({ column, reference, command, notNull, hasDefault, nullCauses, span }) =>
      possibleNullsOf(planned, notNull ? nullCauses : []).map(({ reason, concerns, parameter }) => {
        const fallback = command === "update" ? `coalesce(…, ${reference}) keeps what is stored` : "coalesce(…, value)";
        const remedy = parameter
          ? `Make ${parameter.text} required and not null, or give it a fallback: ${fallback}.`
          : `Leave such rows out, or give the value a fallback: ${fallback}.`;
        const whole =
          command === "update"
            ? ' "set :patch" assigns only the properties that an object has.'
            : ' NULL does not select the default, but an absent property does in "insert into t :row".';
        const note = parameter && (command === "update" || hasDefault) ? whole : "";
        // A property of a whole object has no place in the SQL for a fallback.
        const own = parameter?.whenAbsent && ownRemedy(parameter);
        return {
          ...nullIntoNotNull(context.subject, column, reason, own ?? remedy + note),
          concerns,
          span: parameter?.span ?? span,
        };
      }),
  );
}

function ownRemedy({ text, whenAbsent }: BoundParameter): string {
  return whenAbsent === "null"
    ? `Make ${text} required and not null, or give the column a default in the schema.`
    : `Remove "| null" from the type of ${text}. It may stay optional.`;
}

export function copiedNull(subject: string, column: string, { reason, concerns }: Absence): Problem {
  return { ...nullIntoNotNull(subject, column, reason, "Make the property required and not null."), concerns };
}

function nullIntoNotNull(subject: string, column: string, reason: string, remedy: string): Problem {
  return warning("SM3020", `${subject}: ${column} is NOT NULL, but its value can be NULL, because ${reason}.`, remedy);
}

export function omittedColumns({ columns: { description, context } }: PlannedStatement): LocatedProblem[] {
  return description.writes.omissions.map(({ table, columns, span }) => ({
    ...warning(
      "SM3021",
      `${context.subject} gives no value to ${quoted(columns)}, which ${table} requires and no default or trigger fills.`,
      'Write a value to each, or give the column a default in the schema. "insert into t :row" writes every property of an object.',
    ),
    span,
  }));
}
