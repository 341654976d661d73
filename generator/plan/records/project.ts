import type { Describer } from "../../model/description.js";
import type { Location } from "../../model/location.js";
import type { VariantPlan } from "../../model/plan.js";
import type { PlanContext } from "../context.js";

/** The variant with the SQL that is finally sent. Comments and the numbers of parameters stay as they are. */
export async function projectVariant(
  variant: VariantPlan,
  _describer: Describer,
  _location: Location,
  _context: PlanContext,
): Promise<VariantPlan> {
  return variant;
}
