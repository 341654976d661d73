import type { Describer } from "../../model/description.js";
import type { Location } from "../../model/location.js";
import type { ExpectedColumn, VariantPlan } from "../../model/plan.js";
import type { PlanContext } from "../context.js";

/** The variant with the SQL that is finally sent. Comments and the numbers of parameters stay as they are. */
export async function projectVariant(
  variant: VariantPlan,
  describer: Describer,
  location: Location,
  context: PlanContext,
): Promise<VariantPlan> {
  const { records, columns, binary } = variant;
  if (!records) return variant;
  const sql = await describer.project(variant.sql, records.projection);
  if (typeof sql !== "string") {
    const { code, severity, message, remedy } = sql;
    context.report({ code, severity, message: `${context.subject}: ${message}`, remedy }, location);
    return variant;
  }
  const expected = columns?.map((column, index): ExpectedColumn => {
    const projected = records.projection.columns.find((one) => one.index === index);
    return projected ? [column[0], projected.record.dimensions > 0 ? "record[]" : "record"] : column;
  });
  return {
    ...variant,
    sql,
    ...(expected && { columns: expected }),
    binary: [...binary, ...records.binary].sort((a, b) => a - b),
  };
}
