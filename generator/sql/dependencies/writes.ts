import type { DeleteStmt, InsertStmt, UpdateStmt } from "libpg-query";
import { relationName } from "../names.js";
import { as, each } from "../tree.js";
import type { Level } from "../walk/scope.js";
import { addCondition } from "./conditions.js";
import { bind, type Context, type Rows } from "./context.js";
import { outputVariable } from "./expressions.js";
import { addFrom, bindItem } from "./from.js";
import { addTable } from "./tables.js";

/** What an INSERT, UPDATE or DELETE returns: each row of its table once at most. */
export function writtenRows(
  write: InsertStmt & UpdateStmt & DeleteStmt,
  { node, query, outer }: Level,
  context: Context,
): Rows {
  const { graph } = context;
  const { scope, source } = query.selections[0]!;
  const { alias, isTable } = source.items[0]!;
  const target = source.ranges[0]!.columns;
  const relation = isTable ? outer.walk.catalog.relation(relationName(write.relation!)) : undefined;
  const { row, columns } = relation
    ? addTable(relation, alias, write.relation!.inh === true, graph)
    : graph.unknownRows(alias, target.length);
  bindItem(source, { rows: [row], columns, orders: [] }, context);
  const { rows } = addFrom(source.entries, context);
  addCondition(write.whereClause, scope, context);
  graph.determine([row], rows);

  if ("InsertStmt" in node) {
    const select = as("SelectStmt", write.selectStmt);
    const isOneRow = !select || select.valuesLists?.length === 1;
    if (isOneRow) graph.determine([], [row]);
    // The inserted rows can have keys that the table as a whole lacks.
    else for (const column of columns) graph.determine([column], [row], true);
  }
  // WHERE spoke of the old values.
  for (const { name } of each("ResTarget", write.targetList)) {
    const column = target.find((one) => one.name === name);
    if (!column) continue;
    const assigned = graph.computedFrom([row]);
    graph.determine([assigned], [row], true);
    bind(context, column, assigned);
  }
  return { rows: [row], columns: query.outputs.map((output) => outputVariable(output, scope, context)), orders: [] };
}
