import { loose } from "../../../../runtime/naming/labels.js";
import { Closure } from "../../../model/closure.js";
import { type ForeignKeyUse, present, same, type TableUse } from "../../../model/dependencies.js";
import { nestingOf } from "../../../model/properties.js";
import type { Columns } from "../../columns.js";
import * as problems from "../../problems/folding.js";
import type { Problem } from "../../problems/problem.js";
import { isSingle } from "./keys.js";
import type { ResultObject } from "./objects.js";

/** A nested property takes a FROM item by name, whatever that item is joined to. */
export function checkJoin(child: ResultObject, columns: Columns): void {
  const [table, parentTable] = [child.table, child.parent?.table];
  if (!table || !parentTable) return;
  const problem =
    selfJoin(child, table, parentTable, columns) ??
    otherForeignKey(child, table, parentTable, columns) ??
    otherParent(child, table, parentTable, columns);
  if (problem) columns.context.report({ ...problem, concerns: child.concerns }, columns.locationOf(child.anchors[0]!));
}

function selfJoin(
  child: ResultObject,
  table: TableUse,
  parentTable: TableUse,
  { context, description }: Columns,
): Problem | undefined {
  if (child.kind !== "many" || table.id !== parentTable.id || child.entities.length === 0) return undefined;
  const { parent, name, prefix } = child;
  if (table === parentTable) {
    const isOwnRow = child.key.every((index) =>
      parent!.key.some((other) => child.variableAt(other) === child.variableAt(index)),
    );
    return isOwnRow ? problems.ownRowAsChild(context.subject, name, table.name, prefix) : undefined;
  }
  const ofChild = new Closure(description.dependencies, [same(table.start), present(table.start)], {
    withoutConstants: true,
  });
  // Along a unique reference, each side has one of the other, and either may be the parent.
  if (!isSingle(child) || ofChild.determines(parentTable.start)) return undefined;
  return problems.swappedSelfJoin(context.subject, name, table.alias, parentTable.alias);
}

/** `author` names the foreign key `author_id`. */
function isNamedBy({ columns }: ForeignKeyUse, name: string): boolean {
  return columns.some((column) =>
    ["", "id", "uuid", "key", "code"].some((suffix) => loose(column) === loose(name) + suffix),
  );
}

function otherForeignKey(
  child: ResultObject,
  table: TableUse,
  parentTable: TableUse,
  { context, description }: Columns,
): Problem | undefined {
  const named = parentTable.foreignKeys.filter(
    (key) => key.target === table.id && isNamedBy(key, child.property!.name),
  );
  if (child.kind !== "one" || named.length === 0 || named.some(({ joined }) => joined.includes(table.start)))
    return undefined;
  for (const from of description.dependencies.tables) {
    const followed = from.foreignKeys.find(({ joined }) => joined.includes(table.start));
    if (!followed || (from === parentTable && named.includes(followed))) continue;
    return problems.otherForeignKey(
      context.subject,
      child.name,
      table.alias,
      spell(from, followed),
      spell(parentTable, named[0]!),
    );
  }
  return undefined;
}

function otherParent(
  child: ResultObject,
  table: TableUse,
  parentTable: TableUse,
  { context }: Columns,
): Problem | undefined {
  if (table === parentTable || areJoined(table, parentTable)) return undefined;
  let root = child;
  while (root.parent) root = root.parent;
  const below = child.tree;
  const skipped = table.foreignKeys.some(({ target }) => target === parentTable.id);
  const other = root.tree.find((object) => {
    const otherTable = below.includes(object) ? undefined : object.table;
    if (!otherTable || !areJoined(table, otherTable)) return false;
    return (
      hasUnfilledNamespace(object, child) || (skipped && refersTo(table, otherTable) && !leadsThrough(object, child))
    );
  });
  return (
    other &&
    problems.otherParent(
      context.subject,
      child.name,
      table.alias,
      other.table!.alias,
      parentTable.alias,
      hasUnfilledNamespace(other, child) ? other.prefix + child.prefix.slice(child.parent!.prefix.length) : undefined,
    )
  );
}

/** It has a property with the child's namespace, which got no columns. */
function hasUnfilledNamespace({ entities }: ResultObject, child: ResultObject): boolean {
  const namespace = loose(nestingOf(child.property!)!.namespace);
  return entities.some(({ entity, fields }) =>
    entity.properties.some(
      (property) =>
        loose(nestingOf(property)?.namespace ?? "") === namespace &&
        !fields.some((field) => field.property === property && field.source.kind !== "end"),
    ),
  );
}

/** A book's `awards` may well be those of its own `author`. */
function leadsThrough(object: ResultObject, { parent }: ResultObject): boolean {
  return object.kind === "one" && object.parent === parent;
}

function refersTo(from: TableUse, to: TableUse): boolean {
  return from.foreignKeys.some(({ joined }) => joined.includes(to.start));
}

function areJoined(one: TableUse, other: TableUse): boolean {
  return refersTo(one, other) || refersTo(other, one);
}

function spell({ alias }: TableUse, { columns }: ForeignKeyUse): string {
  return columns.map((column) => `${alias}.${column}`).join(", ");
}
