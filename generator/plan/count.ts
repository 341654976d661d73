import type { StatementModel } from "../model/declarations.js";
import type { ResultPlan } from "../model/result-plan.js";
import type { TypeUse } from "../model/types.js";
import type { PlanContext } from "./context.js";
import { noRows } from "./problems/mapping.js";

const ALLOWED = {
  query: "Promise<void>, add a RETURNING clause, or use @SqlUpdate for a count",
  update: "a Promise of void, number (the row count) or boolean (whether any row changed), or add a RETURNING clause",
  batch: "a Promise of void, number (the total) or number[] (each count), or add a RETURNING clause",
  copy: "a Promise of void or number (the row count)",
};

function isPlain({ type }: TypeUse, kind: "number" | "boolean"): boolean {
  return type.kind === kind && !type.branded;
}

/** The result of a statement that gives no rows, or whose rows are not wanted. */
export function planCount({ action, returns, handler }: StatementModel, context: PlanContext): ResultPlan | undefined {
  const { use } = returns;
  if (returns.kind === "promise" && !handler) {
    if (use.type.kind === "void") return { kind: "count", returns: "nothing" };
    if (action.kind !== "query" && isPlain(use, "number")) return { kind: "count", returns: "count" };
    if (action.kind === "update" && isPlain(use, "boolean")) return { kind: "count", returns: "changed" };
    const isCounts = action.kind === "batch" && use.type.kind === "array" && isPlain(use.type.element, "number");
    if (isCounts) return { kind: "count", returns: "counts" };
  }
  context.report(noRows(context.subject, use, ALLOWED[action.kind]), returns.location);
  return undefined;
}
