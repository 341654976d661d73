import type { Node } from "libpg-query";
import { as, conjuncts, itemsOf, strings } from "../tree.js";
import { type Facts, narrow, unprovenFacts } from "./facts.js";
import { equalPairs, type Pair } from "./foreign-keys.js";
import { resolve } from "./resolve.js";
import { type Column, enter, type Field, queryOf, type Scope, type Source } from "./scope.js";

/**
 * What a subquery's conditions say about a write's target, where the two are joined on a key and so hold the same row.
 * Another transaction can change the row in between, so these facts are unproven.
 */
export function factsOfSameRow(target: Source, source: Source, condition: Node | undefined, outer: Scope): Facts {
  const scope = enter(outer, source);
  const pairs = equalPairs(condition, scope).filter((pair) => pair !== undefined);
  const links = [
    ...pairs.flatMap((pair): Pair[] => [pair, [pair[1], pair[0]]]),
    ...conjuncts(condition).flatMap((term) => subqueryLinks(term, scope)),
  ].filter(([own, other]) => {
    const { origin } = storedColumn(other) ?? {};
    return target.columns.includes(own) && origin?.relation === target.table && origin?.name === own.origin?.name;
  });
  const names = links.flatMap(([, other]) => {
    const linked = links.filter((link) => ownerOf(link[1]) === ownerOf(other)).map(([own]) => own.origin?.name);
    const isKey = target.table?.uniqueKeys.some((key) => key.columns.every((name) => linked.includes(name)));
    return isKey ? filteredNames(other) : [];
  });
  return unprovenFacts(
    target.columns.filter(({ origin }) => origin && names.includes(origin.name)).map(({ key }) => key),
  );
}

/** The pairs of `id in (select …)`, `id = (select …)` or `id = any(array(select …))`. */
function subqueryLinks(term: Node, scope: Scope): (readonly [Column, Field])[] {
  const comparison = as("A_Expr", term);
  const link = as("SubLink", comparison?.rexpr ?? term);
  const left = comparison?.lexpr ?? link?.testexpr;
  const operator = strings(comparison?.name ?? link?.operName).at(-1) ?? "=";
  if (!link || !left || operator !== "=") return [];
  const { outputs } = queryOf(link.subselect, scope);
  return (as("RowExpr", left)?.args ?? itemsOf(left)).flatMap((node, index) => {
    const [own, output] = [resolve(node, scope), outputs[index]];
    return own && output ? [[own, output] as const] : [];
  });
}

/** The column of a table that subqueries pass on as this field. */
function storedColumn(field: Field | Column): Column | undefined {
  if (!field.definition) return "key" in field ? field : undefined;
  const { column } = field.definition.output;
  return column && storedColumn(column);
}

function ownerOf(field: Field): unknown {
  return storedColumn(field)?.owners[0];
}

/** The columns of the field's table row in which the subqueries on its way may have ruled out NULL. */
function filteredNames(field: Field): string[] {
  const { output, scope } = field.definition ?? {};
  if (!scope || !output?.column) return [];
  const filtered = scope.ranges
    .flatMap(({ columns }) => columns)
    .filter((column) => column.owners[0] === output.column!.owners[0] && ownerOf(column) === ownerOf(field))
    .filter(({ value, key }) => narrow(value, key, scope.facts).own !== "can-be");
  return [...filtered.flatMap((column) => storedColumn(column)?.origin?.name ?? []), ...filteredNames(output.column)];
}
