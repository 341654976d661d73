import { locate } from "../../../model/location.js";
import { multipliedAggregate } from "../../problems/folding.js";
import type { PlannedStatement } from "../planned.js";
import { checkJoin } from "./joins.js";
import { checkKeyDetermines, checkKeySource, checkNullKey, checkPartialKey, checkRepeatedRoot } from "./keys.js";
import { rootObject } from "./objects.js";
import { checkSiblings } from "./siblings/index.js";
import { checkInnerLimits, checkInnerOrders } from "./subqueries.js";

/** Compares the declared keys and nesting with what the statement's joins determine. */
export function checkFolding({ columns, result }: PlannedStatement): void {
  const { context, description, sql } = columns;
  for (const aggregate of description.dependencies.multipliedAggregates) {
    context.report(multipliedAggregate(context.subject, aggregate), locate(sql, aggregate.span));
  }
  const root = rootObject(result, columns);
  if (!root || result.kind === "count") return;
  for (const object of root.tree) {
    checkJoin(object, columns);
    checkNullKey(object, columns);
    if (!root.isFolded) continue;
    checkKeyDetermines(object, columns);
    checkPartialKey(object, columns);
    checkKeySource(object, columns);
  }
  if (root.isFolded) checkInnerLimits(root, columns);
  if (root.isFolded) checkSiblings(root, columns);
  if (!root.isFolded && !("key" in result.returns)) checkRepeatedRoot(root, columns);
  if (result.returns.kind === "list" || result.returns.kind === "stream") checkInnerOrders(root, columns);
}
