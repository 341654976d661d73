import { isJsonType } from "../../../../runtime/values/table.js";
import type { PgType } from "../../../model/pg-type.js";
import { locate, type Location } from "../../../model/location.js";
import type { ColumnRead, Columns } from "../../columns.js";
import { builtInName } from "../../conversion.js";
import type { Problem } from "../../problems/problem.js";
import type { PlannedStatement } from "../planned.js";
import { missingKeys } from "./keys.js";
import { wrongKinds } from "./kinds.js";
import { mixedTimes } from "./mixed-times.js";
import { JOIN_NULL, unexpectedNull } from "./nulls.js";
import { type Pair, pairsIn } from "./pairs.js";
import { recordProblems } from "./records.js";

/** Compares the JSON that a statement builds, or spreads over columns, with the declared types. */
export function checkJson({ columns, bindings }: PlannedStatement): void {
  const { description, context, sql } = columns;

  function report(problems: readonly Problem[], location: Location): void {
    // The branches of a CASE can share a mistake, and a join that finds no row makes every field NULL at once.
    const identity = ({ code, message }: Problem): string =>
      code === JOIN_NULL ? message.slice(message.indexOf(", because")) : message;
    for (const problem of problems) {
      if (problems.find((first) => identity(first) === identity(problem)) === problem)
        context.report(problem, location);
    }
  }

  for (const read of columns.reads) report(builtProblems(read, columns), columns.locationOf(read.plan.index));
  for (const input of description.json.recordInputs) {
    const { placeholders } = description;
    const index = placeholders.findIndex(({ path, type }) => path.join() === input.path.join() && holdsJson(type));
    if (index >= 0)
      report(recordProblems(input, bindings[index]!.access, context), locate(sql, placeholders[index]!.span));
  }
}

function holdsJson(type: PgType): boolean {
  return type.kind === "array" ? holdsJson(type.element) : isJsonType(builtInName(type));
}

function builtProblems({ plan: { index, use }, target, nullFacts }: ColumnRead, columns: Columns): Problem[] {
  const { context, description } = columns;
  const { type, nullability } = columns.at(index);
  if (!holdsJson(type)) return [];
  const value = { nullability, forms: description.json.columns[index] ?? [] };
  const whole: Pair = { value, use, place: target.name, concerns: target.concerns ?? [], isAggregated: false };
  const misfits = pairsIn(whole, context.names).flatMap((pair) => [
    ...missingKeys(pair, context),
    ...wrongKinds(pair, context),
    // The column's own NULL has been checked, as any column's is.
    ...(pair === whole ? [] : unexpectedNull(pair, nullFacts, context, target.within)),
  ]);
  return [...misfits, ...mixedTimes(whole, context)];
}
