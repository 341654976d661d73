import type { ColumnRef } from "libpg-query";
import { each, nodesIn, strings } from "../tree.js";
import type { Column, Level, Namespace, Source } from "../walk/scope.js";

/** The index of the FROM item that gives a column's value. A merged USING column has that of its left side. */
export function itemOf({ owners }: Column, { items }: Source): number[] {
  return owners.slice(0, 1).map((owner) => items.indexOf(owner));
}

/** Gives a function that tells which items of a FROM clause a part of the statement reads, in its subqueries too. */
export function itemFinder(
  source: Source,
  subqueries: readonly Level[],
): (part: unknown, visible?: Namespace) => number[] {
  const inner = new Set<ColumnRef>();
  for (const { node, query } of subqueries) {
    // A subquery in FROM may not see the items beside it.
    const references = each(
      "ColumnRef",
      nodesIn(node, (part) => !("RangeSubselect" in part)),
    );
    for (const reference of references)
      if (query.selections.some((selection) => resolve(reference, selection.source).length > 0)) inner.add(reference);
  }
  return (part, visible = source) =>
    each("ColumnRef", nodesIn(part))
      .filter((reference) => !inner.has(reference))
      .flatMap((reference) => resolve(reference, visible))
      .flatMap((column) => itemOf(column, source));
}

/** The columns of that name, else one that stands for the item which the reference names. */
function resolve({ fields = [] }: ColumnRef, { columns, ranges }: Namespace): Column[] {
  const names = strings(fields);
  const found = fields.length === 1 ? columns.filter(({ name }) => name === names[0]) : [];
  const alias = names[Math.max(0, fields.length - 2)];
  return found.length > 0
    ? found
    : ranges.filter(({ qualifier }) => qualifier.at(-1) === alias).flatMap((range) => range.columns.slice(0, 1));
}
