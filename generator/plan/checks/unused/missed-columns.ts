import type { Columns } from "../../columns.js";
import { offering } from "../../problems/problem.js";
import { unfilledProperty } from "../../problems/unused.js";
import { meantColumn } from "../../unfilled/meant-column.js";
import { meantNamespace } from "../../unfilled/meant-namespace.js";
import type { Finding } from "./finding.js";

/** A property is left unfilled, while columns that look meant for it go unused. */
export function missedColumns(columns: Columns): Finding[] {
  return columns.unfilled.flatMap((unfilled) => {
    const { property, entity, name } = unfilled;
    const meant = meantColumn(unfilled, columns) ?? meantNamespace(unfilled, columns, false);
    if (!meant) return [];
    const sources = meant.indexes.map((index) => {
      const { form, label, source } = columns.at(index);
      return form === "labelled" ? `"${label}"` : source;
    });
    const problem = unfilledProperty(columns.context.subject, name, sources, meant.remedy);
    return [
      { problem: { ...problem, ...offering(meant.fixes), concerns: [property, entity] }, indexes: meant.indexes },
    ];
  });
}
