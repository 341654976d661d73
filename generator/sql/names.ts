import type { Node, RangeVar } from "libpg-query";
import type { QualifiedName } from "./catalog.js";
import { as, each, nodesIn, strings } from "./tree.js";

export function relationName({ schemaname, relname = "" }: RangeVar): QualifiedName {
  return schemaname === undefined ? [relname] : [schemaname, relname];
}

/** The names that a walk of this tree may ask the catalog about. */
export function namesIn(tree: Node): Record<"relations" | "routines" | "types" | "operators", QualifiedName[]> {
  const nodes = nodesIn(tree);
  const targets = nodes.flatMap((node) => {
    const write = as("InsertStmt", node) ?? as("UpdateStmt", node) ?? as("DeleteStmt", node) ?? as("MergeStmt", node);
    return write?.relation ?? [];
  });
  // `jsonb_populate_record(null::book, …)` names a row type.
  const rowTypes = each("FuncCall", nodes)
    .filter(({ funcname }) => /^jsonb?_populate_record/.test(strings(funcname).at(-1)!))
    .flatMap(({ args }) => each("TypeCast", args?.slice(0, 1)).map((cast) => strings(cast.typeName?.names)));
  return {
    relations: [...[...each("RangeVar", nodes), ...targets].map(relationName), ...rowTypes],
    routines: each("FuncCall", nodes).map((call) => strings(call.funcname)),
    types: [...each("TypeCast", nodes), ...each("ColumnDef", nodes)].map(({ typeName }) => strings(typeName?.names)),
    operators: [
      ...each("A_Expr", nodes).map((expression) => strings(expression.name)),
      ...each("SubLink", nodes).map((link) => strings(link.operName)),
    ].filter((name) => name.length > 0),
  };
}
