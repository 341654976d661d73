import type { InsertStmt, Node } from "libpg-query";
import type { RelationColumn } from "../catalog.js";
import { as, each } from "../tree.js";
import { hasGap } from "./item.js";
import { mapColumns, queryOf, valueOf, type Column, type Scope, type Source } from "./scope.js";
import { canBe, NEVER, shaped, UNKNOWN, type Value } from "./value.js";

/** The value that a statement gives a column, if it gives one. */
type Assigned = (column: Column, stored: RelationColumn) => Value | undefined;

/** The target's row once it is written. A column that keeps its value keeps its identity, and what WHERE said of it. */
export function writtenRow(target: Source, assigned: Assigned): Source {
  const { table } = target;
  return mapColumns(target, (column) => {
    const changed = (value: Value): Column => ({
      ...column,
      key: `${column.key}/new`,
      value: shaped(value, column.value.shape),
    });
    const stored = table?.columns.find(({ name }) => name === column.origin?.name);
    // A row written through a view need not be one that the view would show.
    if (!table || table.kind === "view" || table.kind === "foreign") return changed(UNKNOWN);
    if (!stored) return column;
    if (stored.notNull && stored.provenBelow !== false) return changed(NEVER);
    if (table.rewritesRows || column.value.own === "unknown") return changed(UNKNOWN);
    const value = assigned(column, stored);
    return value ? changed(value) : column;
  });
}

/** What a SET list assigns. */
export function assignments(targets: readonly Node[] | undefined, scope: Scope): Assigned {
  const entries = each("ResTarget", targets);
  return (_, stored) => {
    const entry = entries.find(({ name }) => name === stored.name);
    if (!entry) return undefined;
    const several = as("MultiAssignRef", entry.val);
    const expression = several ? as("RowExpr", several.source)?.args?.[several.colno! - 1] : entry.val;
    if (entry.indirection) return UNKNOWN;
    return as("SetToDefault", expression) ? defaultValue(stored) : valueOf(expression, scope);
  };
}

/** What an INSERT's VALUES or query assigns. */
export function insertions({ cols, selectStmt }: InsertStmt, target: Source, scope: Scope): Assigned {
  const outputs = selectStmt ? queryOf(selectStmt, scope).outputs : [];
  const listed = each("ResTarget", cols);
  const names = (cols ? listed : target.columns).map(({ name }) => name);
  return (_, stored) => {
    const index = names.indexOf(stored.name);
    if (hasGap(outputs) || listed[index]?.indirection) return UNKNOWN;
    return outputs[index]?.value ?? defaultValue(stored);
  };
}

function defaultValue({ name, hasDefault }: RelationColumn): Value {
  return hasDefault ? UNKNOWN : canBe(`the statement gives ${name} no value, and it has no default`);
}
