import type { Catalog, Relation, RelationColumn, WriteCommand } from "../catalog.js";
import { relationName } from "../names.js";
import { as, each, strings } from "../tree.js";
import { mayFill } from "./triggers.js";

/** A column of the table in which a write ends up. */
export interface TargetColumn {
  readonly table: Relation;
  readonly stored: RelationColumn;
  /** What the statement calls it; absent if a view hides it. */
  readonly name: string | undefined;
  /** It has a default, in the table or in a view above it. */
  readonly hasDefault: boolean;
  /** A trigger that this write fires may assign it. */
  readonly mayBeFilled: boolean;
}

/** Follows a write through updatable views. Empty where the build cannot tell what becomes of the row. */
export function targetColumns(
  catalog: Catalog,
  relation: Relation | undefined,
  command: WriteCommand,
  assigned: readonly string[],
): TargetColumn[] {
  if (relation?.kind === "table" || relation?.kind === "partitioned") {
    return relation.columns.map((stored) => {
      const { name, hasDefault } = stored;
      return { table: relation, stored, name, hasDefault, mayBeFilled: mayFill(relation, name, command, assigned) };
    });
  }
  if (relation?.kind !== "view" || relation.triggers.some(({ commands }) => commands.includes(command))) return [];
  const select = as("SelectStmt", relation.definition);
  const base = select?.fromClause?.length === 1 ? as("RangeVar", select.fromClause[0]) : undefined;
  if (!base || base.alias?.colnames) return [];
  const below = each("ResTarget", select?.targetList).map(({ val }) => strings(as("ColumnRef", val)?.fields).at(-1));
  const isAssigned = ({ name }: RelationColumn): boolean => assigned.includes(name);
  const assignedBelow = relation.columns.flatMap((column, index) => (isAssigned(column) && below[index]) || []);
  return targetColumns(catalog, catalog.relation(relationName(base)), command, assignedBelow).map((column) => {
    const shown = relation.columns.filter((_, index) => column.name !== undefined && below[index] === column.name);
    const hasDefault = column.hasDefault || shown.some((one) => one.hasDefault);
    return { ...column, name: (shown.find(isAssigned) ?? shown[0])?.name, hasDefault };
  });
}
