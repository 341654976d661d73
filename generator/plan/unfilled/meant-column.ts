import { loose, matches } from "../../../runtime/naming/labels.js";
import { nestingOf } from "../../model/properties.js";
import { nearest } from "../../model/suggest.js";
import type { Columns } from "../columns.js";
import { conversionFor } from "../conversion.js";
import { labelFixes } from "../fixes/labels.js";
import { hasWords, isSameNoun, isTypo } from "./spelling.js";
import type { Meant, Unfilled } from "./unfilled.js";
import { offeredName, unusedColumns } from "./unused-columns.js";

/** The one unused column that looks meant to hold the whole property. */
export function meantColumn(unfilled: Unfilled, columns: Columns): Meant | undefined {
  const { property, prefix, assignment } = unfilled;
  const { needed } = columns.description.labels;
  const ownItems = [...assignment.columns.values()].flatMap((index) => columns.at(index).items);
  const exact = columns.context.names.column(property, "read");
  const wanted = exact ?? property.name;
  const candidates = unusedColumns(columns).flatMap((index) => {
    const column = columns.at(index);
    const isComputed = column.items.length === 0 && column.form !== "star";
    const isLabelled = column.form === "labelled";
    // These may be meant for a nested entity, and lack its prefix.
    const isLoose = isComputed || isLabelled || column.items.some((item) => ownItems.includes(item));
    const name = offeredName(unfilled, index, columns) ?? (isLoose ? column.label : undefined);
    const fits = conversionFor(property.use, column.type, "read", property.json) !== undefined;
    return name !== undefined && (fits || (isLabelled && !nestingOf(property)))
      ? [{ ...column, index, name, isComputed }]
      : [];
  });
  const found =
    candidates.find(({ name }) => loose(name) === loose(wanted)) ??
    candidates.find(({ index, name, form, isComputed, source }) => {
      if (isTypo(name, wanted)) return true;
      // A table has many columns that a type leaves out, but a label is written for the result.
      if (form !== "labelled")
        return isComputed && source !== name && (hasWords(wanted, name) || hasWords(source, wanted));
      const spellings = [wanted, property.name, (prefix + wanted).replaceAll("$", "")];
      const isNear = nearest(loose(name), [loose(wanted)]) !== undefined && !needed.includes(index);
      return isNear || spellings.some((spelling) => isSameNoun(name, spelling));
    });
  if (!found) return undefined;
  const { index, name, source, form } = found;
  const fixes = labelFixes(unfilled, index, columns);
  const label = `Select ${source} as "${prefix}${wanted}"`;
  if (exact !== undefined && form === "labelled" && name !== exact && name === exact.toLowerCase()) {
    return {
      indexes: [index],
      fixes,
      remedy: `PostgreSQL lower-cases a label that has no quotes. ${label}, with the quotes.`,
    };
  }
  const canRename = offeredName(unfilled, index, columns) === name && !matches({ name: wanted, column: exact }, name);
  const rename = `the property @ColumnName(${JSON.stringify(name)})`;
  // The statement may refer to the label.
  if (canRename && form === "labelled" && needed.includes(index))
    return { indexes: [index], remedy: `Mark ${rename}.` };
  const orRename = canRename && !found.isComputed ? `, or mark ${rename}` : "";
  return { indexes: [index], fixes, remedy: `Did you mean "${found.label}"? ${label}${orRename}.` };
}
