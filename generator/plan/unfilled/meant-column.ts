import { loose, matches } from "../../../runtime/naming/labels.js";
import { nearest } from "../../model/suggest.js";
import type { Columns } from "../columns.js";
import { conversionFor } from "../conversion.js";
import { hasWords, isSameNoun, isSlip } from "./spelling.js";
import { type Meant, offeredName, type Unfilled, unusedColumns } from "./unfilled.js";

/** The one unused column that looks meant to hold the whole property. */
export function meantColumn(unfilled: Unfilled, columns: Columns): Meant | undefined {
  const { property, prefix } = unfilled;
  const exact = columns.context.names.column(property, "read");
  const wanted = exact ?? property.name;
  const candidates = unusedColumns(columns).flatMap((index) => {
    const column = columns.at(index);
    const isComputed = column.items.length === 0 && column.form !== "star";
    // A label that lacks its prefix is out of a nested entity's reach.
    const name =
      offeredName(unfilled, index, columns) ?? (isComputed || column.form === "labelled" ? column.label : undefined);
    const fits = conversionFor(property.use, column.type, "read", property.json) !== undefined;
    return name !== undefined && fits ? [{ ...column, index, name, isComputed }] : [];
  });
  const found =
    candidates.find(({ name }) => loose(name) === loose(wanted)) ??
    candidates.find(({ index, name, form, isComputed, source }) => {
      if (isSlip(name, wanted)) return true;
      // A table has many columns that a type leaves out, but a label is written for the result.
      if (form !== "labelled")
        return isComputed && source !== name && (hasWords(wanted, name) || hasWords(source, wanted));
      const spellings = [wanted, property.name, (prefix + wanted).replaceAll("$", "")];
      const isNear =
        nearest(loose(name), [loose(wanted)]) !== undefined && !columns.description.labels.needed.includes(index);
      return isNear || spellings.some((spelling) => isSameNoun(name, spelling));
    });
  if (!found) return undefined;
  const { index, name, source, form } = found;
  const label = `Select ${source} as "${prefix}${wanted}"`;
  if (exact !== undefined && form === "labelled" && name !== exact && name === exact.toLowerCase()) {
    return {
      indexes: [index],
      remedy: `PostgreSQL lower-cases a label that has no quotes. ${label}, with the quotes.`,
    };
  }
  const canRename = offeredName(unfilled, index, columns) === name && !matches({ name: wanted, column: exact }, name);
  const orRename = canRename && !found.isComputed ? `, or mark the property @ColumnName(${JSON.stringify(name)})` : "";
  return { indexes: [index], remedy: `Did you mean "${found.label}"? ${label}${orRename}.` };
}
