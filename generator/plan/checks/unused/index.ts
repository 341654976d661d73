import { hasPrefix } from "../../../../runtime/naming/labels.js";
import { unusedColumns } from "../../unfilled/unused-columns.js";
import type { PlannedStatement } from "../planned.js";
import type { Finding } from "./finding.js";
import { mismatchedColumns } from "./mismatched-columns.js";
import { missedColumns } from "./missed-columns.js";
import { unselectedRecursions } from "./unselected-recursion.js";
import { unusedLabels } from "./unused-labels.js";

/** The check that can say most about a column comes first, and the later ones leave that column alone. */
const CHECKS = [mismatchedColumns, missedColumns, unusedLabels, unselectedRecursions];

/** Warns of unused columns and unfilled properties, above all where they look meant for each other. */
export function checkUnused({ columns, result }: PlannedStatement): void {
  // A reducer or a mapper may read any column.
  if (result.kind !== "rows" || result.source.kind === "handler") return;
  const isStray = (index: number): boolean =>
    columns.at(index).form === "labelled" && hasPrefix(columns.at(index).label);
  const reported = new Set(unusedColumns(columns).filter(isStray));
  for (const { problem, indexes } of CHECKS.flatMap((check): Finding[] => check(columns))) {
    const [first] = indexes;
    if (first !== undefined && indexes.every((index) => reported.has(index))) continue;
    for (const index of indexes) reported.add(index);
    columns.context.report(problem, first === undefined ? columns.statement.location : columns.locationOf(first));
  }
}
