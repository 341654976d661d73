import type { Node } from "libpg-query";
import { as, conjuncts, strings } from "../tree.js";
import { resolve } from "./resolve.js";
import type { Column, Scope, Source } from "./scope.js";

export type Pair = readonly [Column, Column];

/** For each term of an AND, its two columns if it is `a = b`. */
export function equalPairs(condition: Node | undefined, scope: Scope): (Pair | undefined)[] {
  return conjuncts(condition).map((term) => {
    const comparison = as("A_Expr", term);
    if (comparison?.kind !== "AEXPR_OP" || strings(comparison.name).at(-1) !== "=") return undefined;
    const [left, right] = [comparison.lexpr, comparison.rexpr].map((side) => comparedColumn(side, scope));
    return left && right && [left, right];
  });
}

export function keysOfPairs(pairs: readonly (Pair | undefined)[]): [string, string][] {
  return pairs.filter((pair) => pair !== undefined).map(([left, right]) => [left.key, right.key]);
}

/**
 * The columns that are sure to find a row of `target` wherever they are not NULL: the terms are those of a foreign
 * key and no others, or compare a table's columns with themselves.
 */
export function referringColumns(terms: readonly (Pair | undefined)[], target: Source): Column[] | undefined {
  const { table } = target;
  const isTarget = (column: Column): boolean => target.columns.some(({ key }) => key === column.key);
  const pairs = terms.flatMap((pair): Pair[] =>
    pair && isTarget(pair[0]) !== isTarget(pair[1]) ? [isTarget(pair[1]) ? pair : [pair[1], pair[0]]] : [],
  );
  const first = pairs[0]?.[0];
  if (!table || !first?.origin || pairs.length < terms.length) return undefined;
  const { relation } = first.origin;
  if (pairs.some(([from]) => from.origin?.relation !== relation || from.owners[0] !== first.owners[0]))
    return undefined;

  const names = pairs.map(([from, to]) => [from.origin?.name, to.origin?.name]);
  const isSelf = relation.id === table.id && names.every(([from, to]) => from === to);
  const follows = relation.foreignKeys.some(
    (key) =>
      key.target === table.id &&
      names.every(([from, to]) => key.pairs.some((pair) => pair[0] === from && pair[1] === to)),
  );
  return isSelf || follows ? pairs.map(([from]) => from) : undefined;
}

/** A view's stored definition spells out the cast in a comparison of varchar columns. */
function comparedColumn(node: Node | undefined, scope: Scope): Column | undefined {
  const cast = as("TypeCast", node);
  if (!cast) return resolve(node, scope);
  const column = resolve(cast.arg, scope);
  return column?.value.category === "text" && strings(cast.typeName?.names).join(".") === "text" ? column : undefined;
}
