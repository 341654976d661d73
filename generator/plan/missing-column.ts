import { labelPrefix } from "../../runtime/naming/labels.js";
import { elementOf, isObject, nestingOf } from "../model/properties.js";
import { didYouMean } from "../model/suggest.js";
import { type Columns, NO_NULL_FACTS } from "./columns.js";
import { columnFixes } from "./fixes/members.js";
import { missingColumn, scalarListColumns } from "./problems/mapping.js";
import { offering } from "./problems/problem.js";
import { meantColumn } from "./unfilled/meant-column.js";
import { meantNamespace } from "./unfilled/meant-namespace.js";
import { mismatchedColumnOf } from "./unfilled/mismatched-column.js";
import type { Unfilled } from "./unfilled/unfilled.js";
import { unusedColumns } from "./unfilled/unused-columns.js";

/** Reports a required property that got no column. */
export function reportMissing(unfilled: Unfilled, columns: Columns, isFolded: boolean): void {
  const { property, name } = unfilled;
  const { subject } = columns.context;
  const nesting = nestingOf(property);
  const mismatched = nesting?.as === "one" && !property.relation ? mismatchedColumnOf(unfilled, columns) : undefined;
  if (nesting?.as === "array" && !isObject(nesting.use)) {
    columns.fail(scalarListColumns(subject, name, labelPrefix("", nesting)));
    return;
  }
  const meant = meantColumn(unfilled, columns) ?? meantNamespace(unfilled, columns, true);
  if (mismatched !== undefined && !meant) {
    // It was meant to come from one column, so say why it cannot.
    columns.read(mismatched, { name, use: property.use }, NO_NULL_FACTS);
    return;
  }
  // A fold needs its key, so leaving a key property out is no remedy.
  const orOmit = isFolded && property.primaryKey ? "" : " Or make the property optional, or leave it out with Omit<…>.";
  const problem = missingColumn(subject, name, (meant?.remedy ?? howToSelect(unfilled, columns)) + orOmit);
  columns.fail({ ...problem, ...offering([...(meant?.fixes ?? []), ...columnFixes(unfilled, columns)]) });
}

function howToSelect({ property, prefix }: Unfilled, columns: Columns): string {
  const nesting = nestingOf(property);
  if (nesting?.prefix !== undefined) return `Select its columns, each labelled ${nesting.prefix}column.`;
  if (nesting) {
    return `Select the columns of a FROM item called ${nesting.namespace}, or label them ${labelPrefix(prefix, nesting)}column.`;
  }
  const [sole, second] = columns.description.columns;
  if (!second && sole!.type.kind === "array" && sole!.source.startsWith("array_agg") && columns.taken.size === 0) {
    return "Each row gives one object. Select the columns without array_agg, or use json_agg and add @SingleValue.";
  }
  const wanted = prefix + (columns.context.names.column(property, "read") ?? property.name);
  const element = elementOf(property.use);
  const orFold =
    element && isObject(element) && !property.json ? " To fold it from joined rows, mark it @OneToMany." : "";
  const others = unusedColumns(columns)
    .map((index) => columns.at(index).label)
    .filter((label) => label !== wanted);
  return `${didYouMean(wanted, others)}Select a column labelled "${wanted}", or name its column with @ColumnName.${orFold}`;
}
