import type { BindingPlan } from "../../model/binding-plan.js";
import type { ResultPlan } from "../../model/result-plan.js";
import type { Columns } from "../columns.js";

/** One text of a statement, planned without an error. A check is a function of this that reports what it finds. */
export interface PlannedStatement {
  readonly columns: Columns;
  /** One for each of the description's placeholders. */
  readonly bindings: readonly BindingPlan[];
  readonly result: ResultPlan;
}
