// Fixes that add the property for a column, or the column for a property.
import { loose, matches } from "../../../runtime/naming/labels.js";
import type { Fix } from "../../model/diagnostic.js";
import { nestingOf } from "../../model/properties.js";
import type { Columns } from "../columns.js";
import { defaultProperties, defaultTypeOf, orNull } from "../default-type.js";
import type { Unfilled } from "../unfilled/unfilled.js";
import { labelFor } from "./labels.js";
import { hasSplices, placeFix, spellLabel } from "./sql-edits.js";

/** One more column would change the rows of such a statement, or be refused. */
const COMPARES_ROWS = /\b(group\s+by|(?<!(is|not)\s+)distinct(?!\s+on\b)|union|intersect|except)\b/i;

/** Gives the result's own type a property for an unused column. */
export function propertyFixes(index: number, columns: Columns): Fix[] {
  const { statement, context, rootEntities, claimedItems, description } = columns;
  const [entity, variant] = rootEntities;
  const sibling = entity?.properties[0];
  if (!entity?.memberSite || !sibling || variant || statement.columnPrefix) return [];
  const { type, items, nullability } = columns.at(index);
  // Beside a collection, a value may differ between the rows of one object.
  const isOwn = items.length > 0 && items.every((item) => item === 0 && !claimedItems.has(item));
  if (entity.properties.some(nestingOf) && !isOwn) return [];
  const naming = (name: string): string | undefined =>
    context.names.column({ ...sibling, name, columnName: {} }, "read");
  const labels = description.columns.map((column) => column.label);
  const { name, tag } = defaultProperties(labels, naming)[index]!;
  const { text, imports } = defaultTypeOf(type, naming);
  const names = [...entity.properties.map((property) => property.name), ...entity.ignored];
  if (tag || imports.length > 0 || names.some((other) => loose(other) === loose(name))) return [];
  const { location, before, after } = entity.memberSite;
  const returned = statement.returns.location;
  // Other statements may use a type that is written elsewhere, and not select the column.
  const isInline = location.file === returned.file && location.start > returned.start && location.end < returned.end;
  const isNeverNull = nullability.own === "never" && nullability.nulledBy.length === 0;
  const member = `${name}${isInline ? "" : "?"}: ${isNeverNull ? text : orNull(text)}`;
  return [{ title: `Add the property ${name}`, edits: [{ location, text: before + member + after }] }];
}

/** Selects a property's column from the FROM item that fills its neighbours. */
export function columnFixes(unfilled: Unfilled, columns: Columns): Fix[] {
  const { property, prefix, assignment } = unfilled;
  const { description, context, sql } = columns;
  if (nestingOf(property) || hasSplices(columns) || COMPARES_ROWS.test(sql.text)) return [];
  const named = { name: property.name, column: context.names.column(property, "read") };
  const neighbours = [...assignment.columns.values()].map((index) => columns.at(index)).filter(({ sides }) => !sides);
  const [found, rival] = [...new Set(neighbours.flatMap(({ items }) => items))].flatMap((item) =>
    (description.dependencies.itemColumns[item] ?? []).flatMap(({ name }) =>
      name !== undefined && matches(named, name) ? [{ item, name }] : [],
    ),
  );
  if (!found || rival) return [];
  const { alias } = description.fromItems[found.item]!;
  // The alias may be a keyword.
  const qualifier = sql.text.includes(`"${alias}"`) ? `"${alias}"` : spellLabel(alias);
  const reference = `${qualifier}.${spellLabel(found.name)}`;
  const isClaimed = columns.claimedItems.has(found.item);
  const needsLabel = prefix === "" ? isClaimed : assignment.item !== found.item;
  if (needsLabel && prefix === "") return [];
  const text = `, ${reference}${needsLabel ? ` as ${spellLabel(labelFor(unfilled, columns))}` : ""}`;
  const { end } = description.columns.at(-1)!.span;
  return placeFix(columns, { title: `Select ${reference}`, edits: [{ start: end, end, text }] });
}
