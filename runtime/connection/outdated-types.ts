// A prepared statement keeps the types that it first met. These tell when that could do harm.
import type { Parameter } from "../statement.js";
import { FIRST_CUSTOM_TYPE_ID, TYPE_IDS } from "../values/type-ids.js";
import type { Prepared } from "./prepared-statements.js";

const isCustom = (typeId: number): boolean => typeId >= FIRST_CUSTOM_TYPE_ID;

/** Each schema can have its own type of one name. */
export function hasCustomTypes({ fields, parameterTypes }: Prepared): boolean {
  return parameterTypes.some(isCustom) || fields.some(({ typeId }) => isCustom(typeId));
}

/**
 * Whether a value needs today's type, in case its column has been widened. The old one would refuse a large integer, or
 * silently round a double, drop a time of day, or shift an instant by the session's zone.
 */
export function outgrows(typeId: number, value: Parameter, isInUtc: boolean): boolean {
  if (value === null) return false;
  switch (typeId) {
    case TYPE_IDS.int2:
      return Math.abs(Number(value)) >= 2 ** 15;
    case TYPE_IDS.int4:
      return Math.abs(Number(value)) >= 2 ** 31;
    case TYPE_IDS["int2[]"]:
      return /\d{5}/.test(value);
    case TYPE_IDS["int4[]"]:
      return /\d{10}/.test(value);
    case TYPE_IDS.float4:
    case TYPE_IDS["float4[]"]:
      return /[1-9](\.?\d){6}/.test(value);
    case TYPE_IDS.date:
    case TYPE_IDS["date[]"]:
      return /[ T][\d:.]*[1-9]/.test(value);
    case TYPE_IDS.timestamp:
    case TYPE_IDS["timestamp[]"]:
      return !isInUtc;
    default:
      return false;
  }
}
