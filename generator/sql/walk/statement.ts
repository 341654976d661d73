import type { Node } from "libpg-query";
import type { Catalog } from "../catalog.js";
import { UNKNOWN_QUERY, withCtes } from "./ctes.js";
import { evaluate } from "./expression.js";
import { rootScope, type Query, type Scope } from "./scope.js";
import { selectQuery } from "./select.js";
import { Walk } from "./walk.js";
import { deleteQuery, insertQuery, mergeQuery, updateQuery } from "./writes.js";

/** Follows names and nullability through a statement that the server has accepted. */
export function walkStatement(tree: Node, catalog: Catalog, assumesScalars: boolean): Query {
  return walkQuery(tree, rootScope(new Walk(catalog, assumesScalars), { value: evaluate, query: walkQuery }));
}

function walkQuery(node: Node | undefined, outer: Scope): Query {
  if (!node) return UNKNOWN_QUERY;
  if ("SelectStmt" in node) return selectQuery(node.SelectStmt, withCtes(node.SelectStmt.withClause, outer));
  if ("InsertStmt" in node) return insertQuery(node.InsertStmt, withCtes(node.InsertStmt.withClause, outer));
  if ("UpdateStmt" in node) return updateQuery(node.UpdateStmt, withCtes(node.UpdateStmt.withClause, outer));
  if ("DeleteStmt" in node) return deleteQuery(node.DeleteStmt, withCtes(node.DeleteStmt.withClause, outer));
  if ("MergeStmt" in node) return mergeQuery(node.MergeStmt, withCtes(node.MergeStmt.withClause, outer));
  return UNKNOWN_QUERY;
}
