// Spells the SQL that takes a composite value's fields by name.
import type { FieldProjection, RecordProjection } from "../../model/records.js";
import { spellPath } from "../identifiers.js";
import type { Parser } from "../parser.js";

/** A field's SQL, as it is to be sent. */
export function converted(value: string, { as }: FieldProjection): string {
  if (as === "output") return `case when ${value} is distinct from null then concat(${value}) end`;
  // COALESCE gives the base type, and unlike a cast it hides no change of that type.
  return as === "base" ? `coalesce(${value}, null)` : as === "text" ? `${value}::text` : value;
}

export function fieldName(parser: Parser, name: string): string {
  return spellPath(parser, ["x", name]).slice("x.".length);
}

/** `value` is a column or a field of one. A NULL stays NULL, which IS NULL could not tell from a row of NULLs. */
export function byName(parser: Parser, value: string, record: RecordProjection, depth = 1): string {
  if (record.dimensions > 0) return arrayByName(parser, value, record, depth);
  const fields = record.fields.map((field) => {
    const reference = `(${value}).${fieldName(parser, field.name)}`;
    return field.record ? byName(parser, reference, field.record, depth) : converted(reference, field);
  });
  // The server prepares a statement again when a relation that it names changes. Else a dropped field would read as NULL.
  const relation = record.relation ? ` and '${record.relation.replaceAll("'", "''")}'::regclass is not null` : "";
  return `case when ${value} is distinct from null${relation} then row(${fields.join(", ")}) end`;
}

function arrayByName(parser: Parser, value: string, record: RecordProjection, depth: number): string {
  const { dimensions } = record;
  const element = `sqlmap_${depth}`;
  const indexes = Array.from({ length: dimensions - 1 }, (_, index) => `${element}_${index + 1}`);
  const slice = indexes.length > 0 ? `(${value})${indexes.map((index) => `[${index}:${index}]`).join("")}` : value;
  const row = byName(parser, `${element}.value`, { ...record, dimensions: 0 }, depth + 1);
  const rebuilt = indexes.reduceRight(
    (inner, index, at) => `array(select ${inner} from generate_subscripts(${value}, ${at + 1}) ${index})`,
    `array(select ${row} from (select unnest(${slice}) as value) ${element})`,
  );
  // unnest would hide that the array has other dimensions than its declared type. This one is refused for having too many.
  const misfit = `array${"[".repeat(dimensions + 1)}row()${"]".repeat(dimensions + 1)}`;
  return `case when array_ndims(${value}) <> ${dimensions} then ${misfit} when ${value} is not null then ${rebuilt} end`;
}

/** Builds a composite value, or an array of them, from a parameter that holds JSON. */
export function fromJson(parameter: string, type: string, isArray: boolean, allowsSubquery: boolean): string {
  if (!isArray && !allowsSubquery) return `json_populate_record(null::${type}, ${parameter}::json)`;
  const document = `json_build_object('value', ${parameter}::json${isArray ? "[]" : ""})`;
  return `(select value from json_to_record(${document}) as given(value ${type}))::${type}`;
}
