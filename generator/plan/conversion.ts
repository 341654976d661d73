import { isJsonType, isTextType, pairingsOf, type ScalarKind } from "../../runtime/values/table.js";
import type { PgType } from "../model/pg-type.js";
import { type ArrayConversion, type Conversion, partsOfConversion } from "../model/conversion.js";
import { elementOf, isAnything, isObject } from "../model/properties.js";
import { reachedFrom } from "../model/reachable-types.js";
import type { PropertyModel, TypeUse } from "../model/types.js";
import type { Direction } from "./json.js";
import { richConversion, richSqlType, richTypes } from "./rich-types.js";

/** The name of a built-in type that is no array. A user's own type may have the same name as one. */
export function builtInName(type: PgType): string | undefined {
  return type.kind === "scalar" && type.oid !== undefined ? type.name : undefined;
}

/** A composite type, or an anonymous row value. */
export function isRecordType(type: PgType): boolean {
  return type.fields !== undefined || builtInName(type) === "record";
}

export function isStructured(type: PgType): boolean {
  return type.kind === "array" || isJsonType(builtInName(type)) || isRecordType(type);
}

export function scalarKindOf({ type }: TypeUse): ScalarKind | undefined {
  switch (type.kind) {
    case "string":
    case "number":
    case "bigint":
    case "boolean":
    case "date":
      return type.kind;
    case "bytes":
      return type.isBuffer ? "buffer" : "bytes";
    case "literals": {
      const kinds = new Set(type.values.map((value) => typeof value as "string" | "number" | "boolean"));
      return kinds.size === 1 ? [...kinds][0] : undefined;
    }
    default:
      return undefined;
  }
}

/** The conversion between a declared type and a column's type; undefined if the two cannot be paired. */
export function conversionFor(
  use: TypeUse,
  type: PgType,
  direction: Direction,
  json?: PropertyModel["json"],
): Conversion | undefined {
  const name = builtInName(type);
  if (json) {
    const fits = name === "bytea" || (!json.binary && (isJsonType(name) || isTextType(name)));
    return fits ? { kind: "json", use, binary: name === "bytea", empty: json.empty } : undefined;
  }
  if (use.type.kind === "codec") return { kind: "codec", codec: use.type.codec };
  if (isJsonType(name)) {
    const vectors = type.mayHoldVectors && reachedFrom([use]).some((part) => elementOf(part)?.type.kind === "number");
    return { kind: "json", use, binary: false, ...(vectors && { vectors }) };
  }
  if (use.type.kind === "mixed") {
    const members = use.type.members.map((member) => conversionFor(member, type, direction));
    if (direction === "read") return members.find((member) => member !== undefined);
    return members.every((member) => member !== undefined) ? { kind: "either", members } : undefined;
  }
  if (use.type.kind === "literals" && use.type.values.length === 0) return { kind: "scalar", scalar: "text", use };
  if (isAnything(use)) {
    return direction === "write" ? { kind: "byKind" } : conversionFor(plainestType(type), type, direction);
  }
  if (type.kind === "array") return arrayConversion(use, type, direction);
  if (isRecordType(type) && isObject(use)) return { kind: "record", use, type };
  const kind = scalarKindOf(use);
  const scalar = kind && pairingsOf(name)[kind];
  if (scalar) return { kind: "scalar", scalar, use };
  return richConversion(use, type, (part, partType) => conversionFor(part, partType, direction));
}

function arrayConversion(
  use: TypeUse,
  type: PgType & { kind: "array" },
  direction: Direction,
): ArrayConversion | undefined {
  const elementUse = elementOf(use);
  if (!elementUse) return undefined;
  const flat = conversionFor(elementUse, type.element, direction);
  const element = flat ?? arrayConversion(elementUse, type, direction);
  const as = use.type.kind === "set" ? "set" : "array";
  return element && { kind: "array", as, element, elementUse, nested: !flat, delimiter: type.delimiter };
}

/** The first type that the table lists for a column. */
function plainestType(type: PgType): TypeUse {
  const use = { allowsNull: true, allowsUndefined: true, text: "unknown" };
  if (type.kind === "array") return { ...use, type: { kind: "array", element: plainestType(type.element) } };
  if (isJsonType(builtInName(type))) return { ...use, type: { kind: "unknown" } };
  const kind = Object.keys(pairingsOf(builtInName(type)))[0] as "string" | "number" | "bigint" | "boolean" | "bytes";
  if (kind === "bytes") return { ...use, text: "Uint8Array", type: { kind, isBuffer: false } };
  return { ...use, type: { kind, branded: false } };
}

/** The conversions that a conversion is made of, itself included. */
export function conversionsIn(conversion: Conversion): Conversion[] {
  return [conversion, ...partsOfConversion(conversion).flatMap(conversionsIn)];
}

const TYPE_SPELLING: Partial<Record<string, string>> = { date: "Date", bytes: "Uint8Array", buffer: "Buffer" };

export function declarableTypes(type: PgType): string[] {
  if (type.kind === "array") return declarableTypes(type.element).map((element) => `${element}[]`);
  const plain = Object.keys(pairingsOf(builtInName(type))).map((kind) => TYPE_SPELLING[kind] ?? kind);
  return [...plain, ...richTypes(type, declarableTypes)];
}

/** The remedy for two types that cannot be paired. */
export function waysOut(use: TypeUse, type: PgType, json?: PropertyModel["json"]): string {
  if (json?.binary)
    return "@StoredAsJson({ binary: true }) needs a bytea column. Drop the option, or change the column.";
  if (json) return "@StoredAsJson needs a json, jsonb, text or bytea column.";
  if (use.type.kind === "unsupported") return `It cannot be stored, because ${use.type.reason}. Give it a codec.`;
  const canHoldJson = (isTextType(builtInName(type)) || builtInName(type) === "bytea") && !scalarKindOf(use);
  const asJson = canHoldJson ? " mark the property @StoredAsJson," : "";
  const own = use.type.kind === "temporal" && declarableTypes(type).includes("Date") && richSqlType(use);
  return `Declare it as ${declarableTypes(type).join(" or ")}, cast it${own ? ` to ${own}` : ""} in the SQL,${asJson} or give the type a codec.`;
}
