import type { Node } from "libpg-query";
import { as, strings } from "../tree.js";
import type { Column, Namespace, Range, Scope } from "./scope.js";
import { UNKNOWN } from "./value.js";

export function rangesNamed({ ranges }: Namespace, qualifier: readonly string[]): Range[] {
  const wanted = qualifier.slice(-2);
  return ranges.filter((range) => wanted.every((name, index) => range.qualifier.at(index - wanted.length) === name));
}

export function findRange(scope: Scope | undefined, qualifier: readonly string[]): Range | undefined {
  return scope && (rangesNamed(scope, qualifier)[0] ?? findRange(scope.parent, qualifier));
}

/** The column, or the whole row, that an expression names, if it is only a name. */
export function resolve(node: Node | undefined, scope: Scope): Column | undefined {
  const fields = as("ColumnRef", node)?.fields;
  if (!fields) return undefined;
  const names = strings(fields);
  if (names.length < fields.length) return names.length > 0 ? findRange(scope, names)?.row : undefined;
  const name = names.pop()!;
  if (names.length === 0) return findColumn(scope, name) ?? findRange(scope, [name])?.row;
  const range = findRange(scope, names);
  return range && (range.columns.find((column) => column.name === name) ?? unlisted([range], name));
}

function findColumn(scope: Scope | undefined, name: string): Column | undefined {
  if (!scope) return undefined;
  const listed = scope.columns.find((column) => column.name === name);
  return listed ?? unlisted(scope.ranges, name) ?? findColumn(scope.parent, name);
}

/** A name that no listed column has may belong to a range with more columns than are known. */
function unlisted(ranges: readonly Range[], name: string): Column | undefined {
  const [first, second] = ranges.filter((range) => range.open);
  if (!first) return undefined;
  const key = `${first.row.key}.${name}`;
  if (second) return { name, key, value: UNKNOWN, owners: [], qualifier: [] };
  return { ...first.row, name, key, value: UNKNOWN, isRow: false };
}

/** Equal for two expressions that are the same but for layout and for how they name their columns. */
export function keyOf(node: Node, scope: Scope): string {
  const keyed = (field: string, part: unknown): unknown =>
    /location$|list_(start|end)$/.test(field) ? undefined : (resolve(part as Node | undefined, scope)?.key ?? part);
  return resolve(node, scope)?.key ?? JSON.stringify(node, keyed);
}
