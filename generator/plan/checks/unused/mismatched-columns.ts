import { isTextType } from "../../../../runtime/values/table.js";
import type { Columns } from "../../columns.js";
import { builtInName } from "../../conversion.js";
import { mismatchedColumn } from "../../problems/unused.js";
import { meantNamespace } from "../../unfilled/meant-namespace.js";
import { mismatchedColumnOf } from "../../unfilled/mismatched-column.js";
import type { Finding } from "./finding.js";

/** A column has the name of a property that may be left out, and cannot fill it. */
export function mismatchedColumns(columns: Columns): Finding[] {
  return columns.unfilled.flatMap((unfilled) => {
    const { property, entity, name } = unfilled;
    const index = mismatchedColumnOf(unfilled, columns);
    if (index === undefined) return [];
    const column = columns.at(index);
    const type = builtInName(column.type);
    const asJson = (isTextType(type) || type === "bytea") && !property.relation;
    const meant = meantNamespace(unfilled, columns, false);
    const remedy =
      meant?.remedy ??
      (asJson ? "If the column holds JSON, mark the property @StoredAsJson. Otherwise declare" : "Declare") +
        " the property as the column's type, or leave the column out.";
    const problem = mismatchedColumn(columns.context.subject, column, name, property.use, remedy);
    return [{ problem: { ...problem, concerns: [property, entity] }, indexes: [index, ...(meant?.indexes ?? [])] }];
  });
}
