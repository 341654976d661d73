import type { Columns } from "../../columns.js";
import { propertyFixes } from "../../fixes/members.js";
import { offering } from "../../problems/problem.js";
import { unusedLabel } from "../../problems/unused.js";
import { unusedColumns } from "../../unfilled/unused-columns.js";
import type { Finding } from "./finding.js";

/** An `AS` label that neither the result nor the statement has a use for. */
export function unusedLabels(columns: Columns): Finding[] {
  const { description, statement, sql, context, rootEntities } = columns;
  // Another text of a splice may sort by it.
  if ("sql" in statement.action && statement.action.sql.text !== sql.text) return [];
  return unusedColumns(columns).flatMap((index) => {
    const { form, label, span } = columns.at(index);
    const isNeeded = label.startsWith("_") || description.labels.needed.includes(index);
    // Other statements may share a constant, and take the label.
    const { isShared } = sql.pieces.findLast(({ offset }) => offset < span.end)!;
    if (form !== "labelled" || isNeeded || isShared) return [];
    const fixes = offering(propertyFixes(index, columns));
    return [
      { problem: { ...unusedLabel(context.subject, label), ...fixes, concerns: rootEntities }, indexes: [index] },
    ];
  });
}
