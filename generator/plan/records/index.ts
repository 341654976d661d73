import type { BindingPlan } from "../../model/binding-plan.js";
import { recordIn } from "../../model/conversion.js";
import type { RecordPlans } from "../../model/record-plan.js";
import type { Columns } from "../columns.js";
import { RecordReadPlanner } from "./reads.js";
import { RecordWritePlanner } from "./writes.js";

/** Pairs the fields of each composite value with properties. Undefined if the statement has no such value. */
export function planRecords(columns: Columns, bindings: readonly BindingPlan[]): RecordPlans | undefined {
  const reader = new RecordReadPlanner();
  const writer = new RecordWritePlanner(columns);
  const projected = reader.planColumns(columns, false);
  const parameters = bindings.flatMap((binding, index) => writer.planParameter(binding, index));
  if (parameters.length === 0 && !columns.reads.some(({ plan }) => recordIn(plan.conversion))) return undefined;
  return {
    reads: reader.plans,
    writes: writer.plans,
    projection: { columns: [...projected].map(([index, { record }]) => ({ index, record })), parameters },
    binary: [...projected].flatMap(([index, { isBinary }]) => (isBinary ? [index] : [])),
  };
}
