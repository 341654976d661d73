import type { Dependencies, Variable } from "../../model/dependencies.js";
import type { FromItem } from "../../model/description.js";
import type { WalkedStatement } from "../walk/statement.js";
import type { Rows } from "./context.js";
import { Graph } from "./graph.js";
import { levelRows } from "./level.js";
import { outlineOf } from "./outline.js";
import { tableUses } from "./tables.js";

/** Works out which of a statement's values determine which, through its subqueries, CTEs and views. */
export function dependenciesOf(walked: WalkedStatement, items: readonly FromItem[]): Dependencies {
  const { statement, query } = walked;
  const { level, outputs } = query;
  if (level) {
    const graph = new Graph();
    const context = { graph, statement, columns: new Map(), rowsOf: levelRows };
    try {
      const outline = outlineOf(walked);
      return { ...collect(graph, levelRows({ ...level, query }, context), items), ...(outline && { outline }) };
    } catch (error) {
      // A statement that the server accepts must build, even one that is nested too deeply to follow.
      if (!(error instanceof RangeError)) throw error;
    }
  }
  const graph = new Graph();
  const { row, columns } = graph.unknownRows("", outputs.length);
  graph.determine([], [row], true);
  return collect(graph, { rows: [row], columns, orders: [] }, items);
}

function collect(
  graph: Graph,
  { rows, columns, orders, orderBy = [] }: Rows,
  items: readonly FromItem[],
): Dependencies {
  const used = new Set<Variable>([...columns, ...orderBy]);
  for (const variable of used) for (const input of graph.inputs.get(variable) ?? []) used.add(input);
  return {
    rules: graph.rules,
    sides: graph.sides,
    columns,
    rows,
    items: items.map((item) => graph.itemSides.get(item) ?? 0),
    itemColumns: items.map((item) => graph.itemColumns.get(item) ?? []),
    itemRows: items.map((item) => graph.itemRows.get(item) ?? []),
    orderBy,
    tables: tableUses(graph),
    innerLimits: graph.innerLimits,
    innerOrders: orders.filter(({ isLost }) => isLost),
    // A view's column matters only to a statement that reads it.
    multipliedAggregates: graph.aggregates.filter(({ view, variable }) => view === undefined || used.has(variable)),
  };
}
