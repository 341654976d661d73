import { locate } from "../../../model/location.js";
import type { PlannedStatement } from "../planned.js";
import { clearedColumns } from "./cleared-columns.js";
import { datesAgainstMicroseconds } from "./instants.js";
import { nullsIntoNotNull, omittedColumns } from "./not-null.js";
import { nullOperands } from "./operands.js";
import { nullResults } from "./results.js";

export function checkWrites(planned: PlannedStatement): void {
  const { context, sql } = planned.columns;
  // One NULL can be wrong in several ways, and the first of these says best how to mend it.
  const nulls = [nullOperands, nullsIntoNotNull, clearedColumns]
    .flatMap((check) => check(planned))
    .filter(({ span }, index, all) => all.findIndex((other) => other.span.start === span.start) === index);
  const others = [omittedColumns, datesAgainstMicroseconds, nullResults].flatMap((check) => check(planned));
  for (const { span, ...problem } of [...nulls, ...others]) context.report(problem, locate(sql, span));
}
