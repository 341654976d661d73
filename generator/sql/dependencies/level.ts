import type { DeleteStmt, InsertStmt, Node, SelectStmt, UpdateStmt } from "libpg-query";
import { namedOutput } from "../columns/order.js";
import { as, each, nodesIn, withoutCasts } from "../tree.js";
import type { Level } from "../walk/scope.js";
import { placeOf, type Context, type Rows } from "./context.js";
import { isVolatile } from "../walk/routines.js";
import { inputsOf } from "./expressions.js";
import { selectRows } from "./select.js";
import { setOperationRows } from "./set-operation.js";
import { writtenRows } from "./writes.js";

/** The rows of one query, at any depth. */
export function levelRows(level: Level, outer: Context): Rows {
  const context = { ...outer, selection: undefined };
  const { node } = level;
  if ("SelectStmt" in node) return limitedRows(node.SelectStmt, level, context);
  const write = writeOf(node);
  return write ? writtenRows(write, level, context) : unknownRows(level, context);
}

function unknownRows({ query }: Level, { graph }: Context): Rows {
  const { row, columns } = graph.unknownRows("a subquery", query.outputs.length);
  return { rows: [row], columns, orders: [] };
}

function valuesRows({ valuesLists = [] }: SelectStmt, level: Level, context: Context): Rows {
  const inputs = inputsOf(valuesLists, level.outer, context);
  const rows = unknownRows(level, context);
  if (valuesLists.length === 1) context.graph.determine(inputs, rows.rows);
  return rows;
}

/** A SELECT of any kind, with its ORDER BY and its LIMIT. */
function limitedRows(select: SelectStmt, level: Level, context: Context): Rows {
  const { graph } = context;
  const { larg, valuesLists, sortClause, limitCount, limitOffset, limitOption, distinctClause } = select;
  const { built, ...range } = graph.measure(() =>
    larg
      ? setOperationRows(select, level, context)
      : valuesLists
        ? valuesRows(select, level, context)
        : selectRows(select, level.query, context),
  );
  const { start, end, correlated } = range;
  const limit = [limitCount, limitOffset].find((count) => count && !as("A_Const", count)?.isnull);
  if (limit) graph.innerLimits.push({ start, end, correlated, rows: built.rows, ...placeOf(limit, context) });
  const isOneRow =
    as("A_Const", withoutCasts(limitCount))?.ival?.ival === 1 && limitOption !== "LIMIT_OPTION_WITH_TIES";
  if (isOneRow) graph.determine(correlated, built.rows);
  if (!sortClause) return built;

  const orderBy =
    built.orderBy ??
    each("SortBy", sortClause).flatMap(({ node }) => built.columns[namedOutput(node!, level.query.outputs)] ?? []);
  // DISTINCT ON, a lateral subquery, a queue and `random()` sort in order to pick rows.
  const isQueue = each("LockingClause", select.lockingClause).some(({ waitPolicy }) => waitPolicy === "LockWaitSkip");
  const picksRows =
    isOneRow ||
    isQueue ||
    correlated.length > 0 ||
    (distinctClause && !limit) ||
    isVolatile(sortClause, level.outer.walk.catalog);
  const ordersLocks = !limit && (select.lockingClause !== undefined || writesRows(context.statement.tree));
  const own = picksRows || ordersLocks ? [] : [{ start, end, ...placeOf(sortClause, context), isLost: false }];
  return { ...built, orderBy, orders: level.node === context.statement.tree ? built.orders : own };
}

/** Such a statement sorts whole sets so that its locks are taken in one order, which avoids deadlocks. */
function writesRows(tree: Node): boolean {
  return nodesIn(tree).some(writeOf);
}

function writeOf(node: Node): InsertStmt | UpdateStmt | DeleteStmt | undefined {
  return as("InsertStmt", node) ?? as("UpdateStmt", node) ?? as("DeleteStmt", node);
}
