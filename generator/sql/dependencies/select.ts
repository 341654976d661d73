import type { Node, SelectStmt } from "libpg-query";
import { present, type Variable } from "../../model/dependencies.js";
import { namedOutput } from "../columns/order.js";
import { as, each } from "../tree.js";
import { groupedTerm } from "../walk/grouping.js";
import { callsSetFunction } from "../walk/routines.js";
import type { Query, Scope } from "../walk/scope.js";
import { addCondition, equate } from "./conditions.js";
import type { Context, Rows } from "./context.js";
import { outputVariable, variableOf } from "./expressions.js";
import { addFrom } from "./from.js";

/** A SELECT with a select list, up to its ORDER BY. */
export function selectRows(select: SelectStmt, { outputs, selections }: Query, outer: Context): Rows {
  const { graph } = outer;
  const { scope, source } = selections[0]!;
  const rowScope = scope.grouping?.rows ?? scope;
  const addSource = (): ReturnType<typeof addFrom> => {
    const rows = addFrom(source.entries, outer);
    addCondition(select.whereClause, rowScope, outer);
    return rows;
  };
  // An aggregate without GROUP BY has a row even where its FROM clause has none.
  const from = scope.grouping?.canBeEmpty ? graph.onSide(addSource) : graph.measure(addSource);
  const { rows, orders } = from.built;
  const groupKeys: Variable[] = [];
  const context = { ...outer, selection: { rows, groupKeys, correlated: from.correlated, expressions: new Map() } };
  const terms = (select.groupClause ?? []).flatMap(groupingTerms);
  groupKeys.push(...terms.map((term) => outputVariable(groupedTerm(term, select, rowScope), rowScope, context)));

  const columns = outputs.map((output) => {
    const variable = outputVariable(output, scope, context);
    return variable < from.start ? passedOn(variable, context) : variable;
  });
  const termOf = (node: Node): Variable => columns[namedOutput(node, outputs)] ?? variableOf(node, scope, context);
  const orderBy = each("SortBy", select.sortClause).map(({ node }) => termOf(node!));
  addCondition(select.havingClause, scope, context);

  // One row stands for each group, so the keys determine it, and all that held among the rows still holds.
  if (scope.grouping) graph.determine([...groupKeys, ...from.correlated], rows, scope.grouping.rolledUp.size > 0);
  const all = [...rows, ...generatedRows(select, outputs, columns, scope, context)];
  const distinct = select.distinctClause?.filter((node) => Object.keys(node).length > 0).map(termOf);
  if (distinct) graph.determine([...(distinct.length > 0 ? distinct : columns), ...from.correlated], all);
  const isRegrouped = scope.grouping !== undefined || distinct !== undefined;
  const kept = scope.grouping?.canBeEmpty
    ? []
    : orders.map((order) => ({ ...order, isLost: order.isLost || isRegrouped }));
  if (!scope.grouping?.rolledUp.size) return { rows: all, columns, orders: kept, orderBy };
  // The rows of grouping sets are no rows of the FROM clause.
  const totals = graph.unknownRows("the totals", columns.length);
  totals.columns.forEach((column, index) => graph.inputs.set(column, [columns[index]!]));
  return { rows: [totals.row], columns: totals.columns, orders: [], orderBy };
}

function groupingTerms(node: Node): Node[] {
  const row = as("RowExpr", node);
  const parts =
    "GroupingSet" in node
      ? (node.GroupingSet.content ?? [])
      : row?.row_format === "COERCE_IMPLICIT_CAST"
        ? row.args
        : undefined;
  return parts ? parts.flatMap(groupingTerms) : [node];
}

/** A lateral subquery's copy of an outer column is NULL where the subquery finds no row. */
function passedOn(variable: Variable, { graph }: Context): Variable {
  const copy = graph.variable();
  equate(copy, variable, graph);
  graph.inputs.set(copy, [variable]);
  graph.rule([present(variable)], [present(copy)]);
  return copy;
}

/** A set-returning function in the select list makes several rows of each. Its column is replaced in `columns`. */
function generatedRows(
  select: SelectStmt,
  outputs: Query["outputs"],
  columns: Variable[],
  scope: Scope,
  { graph }: Context,
): Variable[] {
  const returnsSet = (part: unknown): boolean => callsSetFunction(part, scope.walk.catalog);
  if (!returnsSet(select.targetList)) return [];
  const indexes = [...outputs.keys()].filter((index) => returnsSet(outputs[index]!.entry));
  const generated = graph.unknownRows("a set-returning function", indexes.length);
  indexes.forEach((index, position) => (columns[index] = generated.columns[position]!));
  return [generated.row];
}
