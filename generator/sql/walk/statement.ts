import type { Node, SelectStmt } from "libpg-query";
import type { Catalog } from "../catalog.js";
import type { Parser } from "../parser.js";
import type { Statement } from "../statement.js";
import { as, each, nodesIn } from "../tree.js";
import { UNKNOWN_QUERY, withCtes } from "./ctes.js";
import { evaluate } from "./expression.js";
import { queryOf, rootScope, type Level, type Query, type Scope } from "./scope.js";
import { selectQuery } from "./select.js";
import { Walk } from "./walk.js";
import { deleteQuery, insertQuery, mergeQuery, updateQuery } from "./writes.js";

export type { Level };

/** A statement that the server has accepted, with its names resolved. */
export interface WalkedStatement {
  readonly parser: Parser;
  readonly statement: Statement;
  readonly catalog: Catalog;
  /** Has one output for each column of the result. */
  readonly query: Query;
  /** The statement's own levels, without those of its views. Empty if the walk failed. */
  readonly levels: readonly Level[];
}

/** Follows names and nullability through a statement that the server has accepted. */
export function walkStatement(
  tree: Node,
  catalog: Catalog,
  assumesScalars: boolean,
): Pick<WalkedStatement, "query" | "levels"> {
  const walk = new Walk(catalog, assumesScalars);
  // By the node's fields, since the arms of a set operation are wrapped anew for each visit.
  const levels = new Map<unknown, Level>();

  function walkQuery(node: Node | undefined, enclosing: Scope): Query {
    if (!node) return UNKNOWN_QUERY;
    const outer = withCtes(bodyOf(node)?.withClause, enclosing);
    const level = { node, query: walkLevel(node, outer), outer };
    if (outer.walk === walk && bodyOf(node)) levels.set(bodyOf(node), level);
    return { ...level.query, level };
  }

  const query = walkQuery(tree, rootScope(walk, { value: evaluate, query: walkQuery }));
  // The result needs neither the subqueries of conditions nor unread CTEs, but checks do.
  for (const { node, query, outer } of levels.values()) {
    const body = bodyOf(node)!;
    for (const { ctename } of each("CommonTableExpr", body.withClause?.ctes)) outer.ctes.get(ctename!)?.();
    if ("larg" in body) continue;
    const own = nodesIn(body, (part) => !bodyOf(part));
    for (const { subselect } of each("SubLink", own)) {
      if (!levels.has(bodyOf(subselect))) queryOf(subselect, query.selections[0]?.scope ?? outer);
    }
  }
  return { query, levels: [...levels.values()] };
}

function bodyOf(node: Node | undefined): Pick<SelectStmt, "withClause"> | undefined {
  const write = as("InsertStmt", node) ?? as("UpdateStmt", node) ?? as("DeleteStmt", node) ?? as("MergeStmt", node);
  return as("SelectStmt", node) ?? write;
}

function walkLevel(node: Node, outer: Scope): Query {
  if ("SelectStmt" in node) return selectQuery(node.SelectStmt, outer);
  if ("InsertStmt" in node) return insertQuery(node.InsertStmt, outer);
  if ("UpdateStmt" in node) return updateQuery(node.UpdateStmt, outer);
  if ("DeleteStmt" in node) return deleteQuery(node.DeleteStmt, outer);
  return "MergeStmt" in node ? mergeQuery(node.MergeStmt, outer) : UNKNOWN_QUERY;
}
