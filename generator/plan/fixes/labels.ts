import { snakeCase } from "../../../runtime/naming/strategies.js";
import type { Fix } from "../../model/diagnostic.js";
import type { Columns } from "../columns.js";
import { conversionFor } from "../conversion.js";
import type { Unfilled } from "../unfilled/unfilled.js";
import { hasSplices, placeFix, spellLabel } from "./sql-edits.js";

const ENDS_IN_AS = /\bas(\s|--.*\n|\/\*[^]*?\*\/)*$/i;

/** The label under which a column fills a property. */
export function labelFor({ property, prefix }: Unfilled, { context }: Columns): string {
  return prefix + (context.names.column(property, "read") ?? snakeCase(property.name));
}

/** Labels an unused column, so that it fills a property. */
export function labelFixes(unfilled: Unfilled, index: number, columns: Columns): Fix[] {
  const { property } = unfilled;
  const { form, span, type } = columns.at(index);
  const isFree = form !== "star" && !hasSplices(columns) && !columns.description.labels.needed.includes(index);
  if (!isFree || !conversionFor(property.use, type, "read", property.json)) return [];
  const label = spellLabel(labelFor(unfilled, columns));
  const old =
    form === "plain" ? "" : /("([^"]|"")*"|[\p{L}\d_$]+)$/u.exec(columns.sql.text.slice(span.start, span.end))?.[0];
  if (old === undefined) return [];
  const isAfterAs = ENDS_IN_AS.test(columns.sql.text.slice(span.start, span.end - old.length));
  const text = isAfterAs ? label : `${old ? "" : " "}as ${label}`;
  return placeFix(columns, {
    title: `Label it ${label}`,
    edits: [{ start: span.end - old.length, end: span.end, text }],
  });
}
