// Ranges, vectors and Temporal values in JSON. Each reviver reads the stored form, and the text that `to_json` gives.
import { ValueError } from "../value-error.js";
import { decodeFloat } from "../values/decode-float.js";
import { decodeInt } from "../values/numbers.js";
import { convertRange, parseRange, type PgRange, splitMultirange } from "../values/range.js";
import type { TemporalName } from "../values/table.js";
import { decodeTemporal, type TemporalClass, temporalOf } from "../values/temporal.js";
import { decodeVector } from "../values/vector.js";
import type { Reviver } from "./document.js";
import { reviveNumber, reviveStrictString } from "./revive-scalars.js";
import { jsonObject, reviveArray } from "./revive-structures.js";
import { storeArray, storeNumber, type Storer } from "./store.js";
import { timeText } from "./times.js";

/** `fromText` turns a bound in a range's text into the JSON value that `bound` takes. */
export function reviveRange<T>(bound: Reviver<T>, fromText: (text: string) => unknown = String): Reviver<PgRange<T>> {
  return (value) => {
    if (typeof value === "string") return parseRange(value, (text) => bound(fromText(text)));
    // `json_strip_nulls` leaves out a null bound.
    return convertRange({ lower: null, upper: null, ...jsonObject(value) }, bound);
  };
}

/** An integer that may be a bigint's is never rounded. */
export function numberBound(text: string): number {
  if (/^-?\d{1,19}$/.test(text)) return decodeInt(text);
  if (/^(-?[\d.]+(e[+-]\d+)?|NaN|-?Infinity)$/.test(text)) return decodeFloat(text);
  throw new ValueError("is not a number");
}

/** Gives the server's dates and timestamps the format that they have in a column. */
export function stringBound(text: string): string {
  const isServersTime = /^\d{4,}-\d\d-\d\d( \d\d:\d\d:\d\d[\d.:+-]*)?( BC)?$/.test(text);
  return isServersTime ? timeText(text.replace(/ (?=\d)/, "T")) : text;
}

export function reviveMultirange<T>(ranges: Reviver<T>): Reviver<T> {
  return (value) => ranges(typeof value === "string" ? splitMultirange(value) : value);
}

export function reviveVector<T>(numbers: Reviver<T>): Reviver<T> {
  return (value) => numbers(typeof value === "string" ? decodeVector(value) : value);
}

export function reviveFloats(value: unknown): Float32Array<ArrayBuffer> {
  const numbers = typeof value === "string" ? decodeVector(value) : reviveArray(reviveNumber)(value);
  if (numbers.some((number) => Number.isFinite(number) && !Number.isFinite(Math.fround(number)))) {
    throw new ValueError("holds a number that is too large for a Float32Array", "Declare it as number[].");
  }
  return Float32Array.from(numbers);
}

export function reviveTemporal<T>(name: TemporalName, temporalClass: TemporalClass<T>): Reviver<T> {
  const decode = decodeTemporal(name, temporalClass);
  // A custom parse may have made a Date.
  return (value) => decode(value instanceof Date ? value.toISOString() : reviveStrictString(value));
}

export function storeRange(bound: Storer): Storer {
  return (value) => convertRange(value, bound);
}

export function storeFloats(value: unknown): unknown {
  return storeArray(storeNumber)(value as never);
}

export function storeTemporal(name: TemporalName): Storer {
  return (value) => temporalOf(name, value).toString();
}
