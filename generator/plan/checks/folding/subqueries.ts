import { Closure } from "../../../model/closure.js";
import { isWithin, same, type VariableRange } from "../../../model/dependencies.js";
import { locate } from "../../../model/location.js";
import type { Columns } from "../../columns.js";
import * as problems from "../../problems/folding.js";
import type { ResultObject } from "./objects.js";

function comesFrom(object: ResultObject, range: VariableRange): boolean {
  return object.anchors.some((index) => isWithin(object.variableAt(index), range));
}

/** A LIMIT below the top counts joined rows, if one object can have several of them. */
export function checkInnerLimits(root: ResultObject, { context, description, sql }: Columns): void {
  for (const limit of description.dependencies.innerLimits) {
    const inside = root.tree.filter((object) => object.key.length > 0 && comesFrom(object, limit));
    const cut = inside.find((object) => {
      const hasCollection = object.tree.some(
        (below) => below !== object && below.kind === "many" && inside.includes(below),
      );
      // A LIMIT on one table's rows is taken to be intended, even if those rows are then grouped.
      if (limit.rows.length < 2 || !(object === root || hasCollection)) return false;
      return !object.determiner(limit.correlated.map(same))(...limit.rows);
    });
    if (!cut) continue;
    const problem = problems.limitedJoin(context.subject, cut.name, limit.view);
    context.report({ ...problem, concerns: cut.concerns }, locate(sql, limit.span));
  }
}

/** A join gives its rows in any order, so the roots must be ordered after it. */
export function checkInnerOrders(root: ResultObject, { context, description, sql }: Columns): void {
  const { dependencies } = description;
  const anchors = root.anchors.map((index) => root.variableAt(index));
  const order = dependencies.innerOrders.find((inner) => comesFrom(root, inner));
  if (!order || new Closure(dependencies, []).determines(...anchors)) return;
  const { orderBy } = dependencies;
  const determines = root.determiner();
  if (root.isFolded ? orderBy.some((term) => determines(term) || isWithin(term, order)) : orderBy.length > 0) return;
  context.report(
    { ...problems.lostOrder(context.subject, order.view), concerns: root.concerns },
    locate(sql, order.span),
  );
}
