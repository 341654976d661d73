import type { PgType } from "../../../model/pg-type.js";
import { elementOf } from "../../../model/properties.js";
import { warning } from "../../problems/problem.js";
import type { PlannedStatement } from "../planned.js";
import { bindingOf, concernsOf, stepsOf } from "./absence.js";
import type { LocatedProblem } from "./located-problem.js";

export function datesAgainstMicroseconds(planned: PlannedStatement): LocatedProblem[] {
  const { description, context } = planned.columns;
  return description.writes.instants.flatMap(({ parameter, column, isCursor }) => {
    const { text, span, type, access } = bindingOf(planned, parameter);
    const isDate = stepsOf(access).some(
      ({ kind, use }) => kind === "value" && (elementOf(use) ?? use).type.kind === "date",
    );
    if (!isDate || !isTimestamp(type)) return [];
    const outcome = isCursor ? "a page can repeat or skip rows" : "a Date that was read from a row need not equal it";
    const problem = warning(
      "SM3025",
      `${context.subject}: ${text} is a Date, which holds milliseconds, but ${column} holds microseconds, so ${outcome}.`,
      `Read and pass the value as a string, or give the column a precision of 3, as in timestamptz(3).`,
    );
    return [{ ...problem, concerns: concernsOf(access), span }];
  });
}

function isTimestamp(type: PgType): boolean {
  return type.kind === "array"
    ? isTimestamp(type.element)
    : type.kind === "scalar" && type.name.startsWith("timestamp");
}
