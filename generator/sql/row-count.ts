import type { SelectStmt } from "libpg-query";
import { loadParser } from "./parser.js";
import { as, each, nodesIn, strings } from "./tree.js";

/** The usual built-in ones. Missing one only makes a statement seem able to give no row. */
const AGGREGATE = /^(?:count|sum|avg|min|max|every|bool_(?:and|or)|(?:array|string|jsonb?(?:_object)?)_agg)$/;

/** Whether a statement that gives at most one row is sure to give it. `sql` has `$n` for its parameters. */
export async function alwaysGivesRow(sql: string): Promise<boolean> {
  const parsed = (await loadParser()).parse(sql);
  const tree = Array.isArray(parsed) ? parsed[0]?.stmt : undefined;
  const insert = as("InsertStmt", tree);
  if (!insert) return selectsRow(as("SelectStmt", tree));
  const { onConflictClause: conflict, selectStmt } = insert;
  if (conflict && (conflict.action === "ONCONFLICT_NOTHING" || conflict.whereClause)) return false;
  return !selectStmt || selectsRow(as("SelectStmt", selectStmt));
}

function selectsRow(select: SelectStmt | undefined): boolean {
  if (!select || select.larg || select.groupClause || select.havingClause || select.limitCount || select.limitOffset)
    return false;
  if (!select.fromClause && !select.whereClause) return true;
  const calls = each(
    "FuncCall",
    nodesIn(select.targetList, (node) => !("SubLink" in node)),
  );
  return calls.some(({ funcname, over }) => !over && AGGREGATE.test(strings(funcname).join(".")));
}
