import type { JoinExpr } from "libpg-query";
import { present, same, type Variable } from "../../model/dependencies.js";
import { as, each, nodesIn, strings } from "../tree.js";
import { hasUnknownColumns } from "../walk/item.js";
import { commonNames } from "../walk/join.js";
import { calleeOf } from "../walk/routines.js";
import type { FromEntry, Source } from "../walk/scope.js";
import { usingPairs } from "../walk/using.js";
import { addCondition, equate } from "./conditions.js";
import { bind, columnVariable, type Context, type FromRows, placeOf, type Rows } from "./context.js";
import { inputsOf } from "./expressions.js";
import { addTable } from "./tables.js";

/** Each use of a CTE or a view is analysed anew, so a chain of them that are each used twice could go on for ever. */
const MAX_VARIABLES = 5000;

export function addFrom(entries: readonly FromEntry[] = [], context: Context): FromRows {
  return joined(entries.map((entry) => addEntry(entry, context)));
}

function joined(parts: readonly FromRows[]): FromRows {
  const orders = parts.flatMap((part) => part.orders);
  return {
    rows: parts.flatMap((part) => part.rows),
    orders: parts.length > 1 ? orders.map((order) => ({ ...order, isLost: true })) : orders,
  };
}

function addEntry(entry: FromEntry, context: Context): FromRows {
  const { source, join, node } = entry;
  if (!join) return bindItem(source, itemRows(entry, context), context);
  const rows = addJoin(entry, as("JoinExpr", node)!, context);
  if (source.columns === join.columns) return rows;
  return bindItem(source, { ...rows, columns: join.columns.map((column) => columnVariable(column, context)) }, context);
}

/** Gives a FROM item's names their variables. */
export function bindItem({ ranges, items }: Source, rows: Rows, context: Context): FromRows {
  const { graph } = context;
  const { columns, row } = ranges[0]!;
  const named = columns.map(({ name }, index) => ({
    name,
    variable: rows.columns[index] ?? graph.computedFrom(rows.rows),
  }));
  columns.forEach((column, index) => bind(context, column, named[index]!.variable));
  graph.itemColumns.set(items[0]!, named);
  graph.itemRows.set(items[0]!, rows.rows);
  const [only, ...others] = rows.rows;
  const whole = only !== undefined && others.length === 0 ? only : graph.computedFrom(rows.rows);
  bind(context, row, whole);
  graph.itemSides.set(items[0]!, graph.side);
  return rows;
}

function itemRows({ node, source, scope }: FromEntry, context: Context): Rows {
  const { graph } = context;
  const { alias } = source.items[0]!;
  const name = as("RangeVar", node);
  if (source.table && source.items[0]!.isTable) {
    const { row, columns } = addTable(source.table, alias, name?.inh === true, graph);
    return { rows: [row], columns, orders: [] };
  }
  const { level } = source;
  if (
    level &&
    !hasUnknownColumns(source.columns) &&
    !hasUnknownColumns(level.query.outputs) &&
    graph.size < MAX_VARIABLES
  ) {
    if (level.outer.walk === scope.walk) return context.rowsOf(level, context);
    const view = context.view ?? { ...placeOf(node, context), view: name?.relname ?? alias };
    return context.rowsOf(level, { ...context, columns: new Map(), view });
  }
  const inputs = "RangeSubselect" in node ? [] : inputsOf(node, scope, context);
  const { row, columns } = graph.unknownRows(alias, source.columns.length);
  const callees = each("FuncCall", nodesIn(as("RangeFunction", node))).map((call) =>
    calleeOf(call, scope.walk.catalog),
  );
  const sets = callees.filter(({ returnsSet }) => returnsSet);
  // The user's own function can give one row, although it is declared to return a set.
  if (callees.length > 0 && !sets.some(({ builtIn }) => builtIn)) graph.determine(inputs, [row], sets.length > 0);
  graph.determine([row], inputs);
  return { rows: [row], columns, orders: [] };
}

function addJoin(entry: FromEntry, join: JoinExpr, context: Context): FromRows {
  const { graph } = context;
  const { left, right } = entry.join!;
  if (join.jointype === "JOIN_FULL") return addFullJoin(entry, join, context);
  const [kept, other] = join.jointype === "JOIN_RIGHT" ? [right, left] : [left, right];
  const first = addEntry(kept, context);
  const addOther = (): FromRows => {
    const rows = addEntry(other, context);
    addJoinCondition(entry, join, context);
    return rows;
  };
  if (join.jointype === "JOIN_INNER") return joined([first, addOther()]);
  const side = graph.onSide(addOther);
  graph.determine(side.correlated, [side.start]);
  return joined([first, side.built]);
}

function addFullJoin(entry: FromEntry, join: JoinExpr, context: Context): FromRows {
  const { graph } = context;
  const { left, right, columns } = entry.join!;
  const sides = [left, right].map((side) => graph.onSide(() => addEntry(side, context)));
  const matched = graph.onSide(() => addJoinCondition(entry, join, context));
  const both = sides.map(({ start }) => present(start));
  graph.rule(both, [present(matched.start)]);
  graph.rule([present(matched.start)], both);
  sides.forEach(({ start, end }, index) => {
    const compared = matched.correlated.filter((variable) => variable >= start && variable < end);
    graph.rule([present(start), ...compared.map(same)], [same(sides[1 - index]!.start)]);
  });
  // USING's merged columns come first, and have the value of whichever side is there.
  usingColumns(entry, join, context).forEach((pair, index) => {
    const merged = graph.computedFrom(pair);
    graph.rule([same(merged), present(merged)], [...pair, ...sides.map(({ start }) => start)].map(same), true);
    bind(context, columns[index]!, merged);
  });
  return joined(sides.map(({ built }) => built));
}

function addJoinCondition(entry: FromEntry, join: JoinExpr, context: Context): void {
  addCondition(join.quals, entry.scope, context);
  for (const [left, right] of usingColumns(entry, join, context)) {
    equate(left, right, context.graph);
    context.graph.rule([], [present(left), present(right)]);
  }
}

function usingColumns(entry: FromEntry, join: JoinExpr, context: Context): [Variable, Variable][] {
  const [left, right] = [entry.join!.left.source, entry.join!.right.source];
  const names = join.isNatural ? commonNames(left, right) : strings(join.usingClause);
  return usingPairs(names, left, right)
    .filter((pair) => pair !== undefined)
    .map(([first, second]) => [columnVariable(first, context), columnVariable(second, context)]);
}
