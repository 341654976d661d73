import type { Node } from "libpg-query";
import { itemsOf } from "../tree.js";
import { expressionField, type Query, type Scope, valueOf } from "./scope.js";
import { isStar } from "./select-list.js";
import { commonCategory, type Join, NEVER, nulled, oneOf, UNKNOWN, type Value, withCategory } from "./value.js";

/** Like an arm of a UNION, a row that is padded with NULL makes those columns NULL together. */
export function valuesQuery(lists: readonly Node[], scope: Scope): Query {
  const expressions = lists.map(itemsOf);
  if (expressions.flat().some((val) => isStar({ val }))) {
    return { outputs: [{ name: undefined, value: UNKNOWN }], selections: [], presence: NEVER };
  }
  const rows = expressions.map((row) => row.map((expression) => valueOf(expression, scope)));
  const patterns = new Set(rows.map((row) => row.map(({ alwaysNull }) => (alwaysNull ? "N" : "-")).join("")));
  const paddings = [...patterns]
    .filter((pattern) => pattern.includes("N"))
    .map((pattern): [string, Join] => [
      pattern,
      scope.walk.newJoin({ reason: "a row of VALUES has NULL for it", isArm: true }),
    ]);
  const columnAt = (index: number): Value => {
    const cells = rows.map((row) => row[index] ?? UNKNOWN);
    const value = oneOf(cells.map((cell) => (cell.alwaysNull ? NEVER : cell)));
    const joins = paddings.flatMap(([pattern, join]) => (pattern[index] === "N" ? [join] : []));
    return withCategory(nulled(value, joins), commonCategory(cells));
  };
  const outputs = rows[0]!.map((_, index) => ({
    name: `column${index + 1}`,
    value: columnAt(index),
    branches: expressions.map((row, at) => expressionField(row[index]!, rows[at]![index]!, scope)),
  }));
  return { outputs, selections: [], presence: NEVER };
}
