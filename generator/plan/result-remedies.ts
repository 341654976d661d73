// Remedies for a column and a type that do not fit, where the usual list of types would mislead.
import type { StatementModel } from "../model/declarations.js";
import type { PgType } from "../model/pg-type.js";
import { elementOf, isObject } from "../model/properties.js";
import type { TypeUse } from "../model/types.js";
import { conversionFor, waysOut } from "./conversion.js";

/**
 * The remedy for an array column in a method that returns an array. The usual one would name the type it already has.
 */
export function arrayRemedy(
  use: TypeUse,
  type: PgType,
  { returns, singleValueResult }: StatementModel,
  canBeNull: boolean,
): string | undefined {
  const whole = returns.use.type.kind === "map" ? returns.use.type.value : returns.use;
  if (type.kind !== "array" || elementOf(whole) !== use || singleValueResult) return undefined;
  const single = "If the column holds the whole result, add @SingleValue";
  if (!conversionFor(whole, type, "read"))
    return `${single}. Then for the result, or else for each of its elements: ${waysOut(use, type)}`;
  const orNull = canBeNull && !whole.allowsNull ? ` and return ${whole.text} | null` : "";
  return `${single}${orNull}. For an array from each row, return ${whole.text}[].`;
}

/** A row value reaches an object only as JSON. */
export function rowRemedy(use: TypeUse, type: PgType): string | undefined {
  const [value, valueUse] = type.kind === "array" ? [type.element, elementOf(use)] : [type, use];
  const mayBeRow = value.kind === "scalar" && (value.oid === undefined || value.name === "record");
  if (!mayBeRow || !valueUse || !isObject(valueUse)) return undefined;
  return `Select it as JSON, with ${type.kind === "array" ? "json_agg for array_agg, or " : ""}to_json(…). Otherwise: ${waysOut(use, type)}`;
}
