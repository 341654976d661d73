// The pairings of ranges, hstore, vectors and Temporal.
import { TEMPORAL_COLUMNS } from "../../runtime/values/table.js";
import { type Conversion, recordIn } from "../model/conversion.js";
import type { PgType } from "../model/pg-type.js";
import { elementOf } from "../model/properties.js";
import type { TypeUse } from "../model/types.js";

const TEXT: PgType = { kind: "scalar", name: "text", display: "text", oid: 25 };

/** The name of a base type that an extension brings. */
export function extensionName(type: PgType): string | undefined {
  const isBase = type.kind === "scalar" && !type.fields && !type.subtype && !type.range;
  return isBase && type.oid === undefined ? type.name : undefined;
}

export function isVectorType(type: PgType): boolean {
  return extensionName(type) === "vector" || extensionName(type) === "halfvec";
}

/** `convert` pairs the parts. */
export function richConversion(
  use: TypeUse,
  type: PgType,
  convert: (use: TypeUse, type: PgType) => Conversion | undefined,
): Conversion | undefined {
  const model = use.type;
  const element = elementOf(use);
  if (model.kind === "temporal") {
    const fits = type.kind === "scalar" && type.oid !== undefined && type.name === TEMPORAL_COLUMNS[model.name];
    return fits ? { kind: "temporal", use, type: model } : undefined;
  }
  if (model.kind === "range" && type.subtype) {
    const bound = convert(model.bound, type.subtype);
    if (!bound || recordIn(bound)) return undefined;
    return { kind: "range", bound, isOrdered: type.oid !== undefined && bound.kind !== "codec" };
  }
  if (element && type.range) {
    const range = convert(element, type.range);
    return range?.kind === "range"
      ? { kind: "multirange", range, as: model.kind === "set" ? "set" : "array" }
      : undefined;
  }
  if (model.kind === "record" && extensionName(type) === "hstore") {
    const value = convert(model.value, TEXT);
    return value && { kind: "hstore", value, valueUse: model.value };
  }
  const isNumbers = model.kind === "floats" || (model.kind !== "set" && element?.type.kind === "number");
  return isNumbers && isVectorType(type)
    ? { kind: "vector", use, isHalf: extensionName(type) === "halfvec" }
    : undefined;
}

/** What can be declared for a column besides its plain types. `plainOf` lists those of a range's bounds. */
export function richTypes(type: PgType, plainOf: (type: PgType) => string[]): string[] {
  if (type.subtype) return plainOf(type.subtype).map((bound) => `PgRange<${bound}>`);
  if (type.range) return richTypes(type.range, plainOf).map((range) => `${range}[]`);
  if (isVectorType(type)) return ["number[]", "Float32Array"];
  return extensionName(type) === "hstore" ? ["Record<string, string | null>"] : [];
}

/** The built-in range type for each kind of bound. */
const RANGES: Partial<Record<string, string>> = {
  number: "numrange",
  bigint: "int8range",
  date: "tstzrange",
  Instant: "tstzrange",
  PlainDateTime: "tsrange",
  PlainDate: "daterange",
};

/** The SQL type that holds the values of one of these types. */
export function richSqlType({ type }: TypeUse): string | undefined {
  if (type.kind === "temporal") return TEMPORAL_COLUMNS[type.name];
  if (type.kind !== "range") return type.kind === "floats" ? "vector" : undefined;
  const bound = type.bound.type;
  return RANGES[bound.kind === "temporal" ? bound.name : bound.kind];
}
