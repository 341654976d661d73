import type { Columns } from "../../columns.js";
import { unusedLabel } from "../../problems/unused.js";
import { unusedColumns } from "../../unfilled/unfilled.js";
import type { Finding } from "./finding.js";
import { isInConstant } from "./in-constant.js";

/** An `AS` label that neither the result nor the statement has a use for. */
export function unusedLabels(columns: Columns): Finding[] {
  const { description, statement, sql, context, rootEntities } = columns;
  // Another text of a splice may sort by it.
  if ("sql" in statement.action && statement.action.sql.text !== sql.text) return [];
  return unusedColumns(columns).flatMap((index) => {
    const { form, label } = columns.at(index);
    const isNeeded = label.startsWith("_") || description.labels.needed.includes(index);
    // Other statements may share a constant, and take the label.
    if (form !== "labelled" || isNeeded || isInConstant(columns.locationOf(index), statement)) return [];
    return [{ problem: { ...unusedLabel(context.subject, label), concerns: rootEntities }, indexes: [index] }];
  });
}
