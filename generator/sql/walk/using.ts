import type { JoinExpr } from "libpg-query";
import type { Pair } from "./foreign-keys.js";
import { hasUnknownColumns } from "./item.js";
import type { Column, Range, Source } from "./scope.js";
import { ofAnotherRow, oneOf, UNKNOWN } from "./value.js";
import type { Walk } from "./walk.js";

export function usingPairs(names: readonly string[], left: Source, right: Source): (Pair | undefined)[] {
  return names.map((name) => {
    const [first, second] = [left, right].map((side) => side.columns.find((column) => column.name === name));
    return first && second && [first, second];
  });
}

/** USING and NATURAL put one column for each pair first, and hide the pair from `*`. */
export function mergeColumns(
  join: JoinExpr,
  wanted: readonly (Pair | undefined)[],
  joined: Source,
  walk: Walk,
): Source {
  const pairs = wanted.filter((pair) => pair !== undefined);
  if (pairs.length < wanted.length || (join.isNatural && hasUnknownColumns(joined.columns))) {
    const unknownRun = { name: undefined, value: UNKNOWN, key: walk.newKey(), owners: [], qualifier: [] };
    return {
      ...joined,
      columns: [unknownRun],
      ranges: [...joined.ranges, { qualifier: [], columns: [unknownRun], row: unknownRun, open: true }],
    };
  }
  if (pairs.length === 0) return joined;

  const alias = join.join_using_alias?.aliasname;
  const merged = pairs.map((pair) => mergedColumn(join, pair, walk));
  const hidden = new Set(pairs.flat().map((column) => column.key));
  const named = (qualifier: string): Range => {
    const row = { name: qualifier, value: UNKNOWN, key: walk.newKey(), owners: [], qualifier: [qualifier] };
    return { qualifier: [qualifier], columns: merged, row, open: false };
  };
  return {
    ...joined,
    columns: [...merged, ...joined.columns.filter((column) => !hidden.has(column.key))],
    ranges: alias === undefined ? joined.ranges : [...joined.ranges, named(alias)],
  };
}

function mergedColumn({ jointype }: JoinExpr, pair: Pair, walk: Walk): Column {
  const [giver, other] = jointype === "JOIN_RIGHT" ? [pair[1], pair[0]] : pair;
  const owners = [...giver.owners, ...other.owners];
  if (jointype !== "JOIN_FULL") return { ...giver, owners, merged: giver.merged ?? "one-sided" };
  const value = oneOf(pair.map((column) => ofAnotherRow(column.value)));
  return { name: giver.name, key: walk.newKey(), value, owners, qualifier: [], merged: "full" };
}
