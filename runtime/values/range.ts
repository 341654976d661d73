import { ValueError, within } from "../value-error.js";
import { convertEach } from "./convert-each.js";
import type { Encoder } from "./encode.js";
import type { Decoder } from "./types.js";
import { checkOneOf, iterableOf, wrongKind } from "./wrong-kind.js";

/**
 * A value of a range type. A null bound is no bound. A multirange is an array of these.
 *
 * @example
 * const stay: PgRange<Date> = { lower: new Date(), upper: null, bounds: "[)" };
 */
export type PgRange<T> =
  { empty: true } | { empty?: false; lower: T | null; upper: T | null; bounds: "[)" | "[]" | "(]" | "()" };

// The server quotes a bound that is empty or holds punctuation, and doubles the quotes and backslashes in it.
const RANGE = /^([[(])((?:"[^"]*")+|[^"\\,()[\]]*),((?:"[^"]*")+|[^"\\,()[\]]*)([\])])$/;
const RANGES = /[[(](?:"[^"]*"|[^"\])])*[\])]/g;

/** Checks a range's shape, and converts its bounds. */
export function convertRange<T>(value: unknown, convert: (bound: never) => T): PgRange<T> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw wrongKind(value, "a range");
  const range = value as Record<"empty" | "lower" | "upper" | "bounds", unknown>;
  if (range.empty === true) return { empty: true };
  const part = <Part>(key: keyof typeof range, read: (part: never) => Part): Part => {
    try {
      return read(range[key] as never);
    } catch (error) {
      throw within(key, error);
    }
  };
  const bound = (value: unknown): T | null => {
    if (value === undefined) throw new ValueError("is missing", "Give null for no bound.");
    return value === null ? null : convert(value as never);
  };
  part("empty", (empty) => checkOneOf([true, false], empty ?? false));
  part("bounds", (bounds) => checkOneOf(["[)", "[]", "(]", "()"], bounds));
  return { lower: part("lower", bound), upper: part("upper", bound), bounds: range.bounds as "[)" };
}

export function parseRange<T>(text: string, convert: (bound: string) => T): PgRange<T> {
  if (text === "empty") return { empty: true };
  const [, opening, lower, upper, closing] = RANGE.exec(text) ?? [];
  if (!opening) throw new ValueError("is not a range");
  return convertRange({ lower: unquote(lower!), upper: unquote(upper!), bounds: opening + closing! }, convert);
}

function unquote(bound: string): string | null {
  return bound.startsWith('"') ? bound.slice(1, -1).replace(/["\\](.)/gs, "$1") : bound || null;
}

/** The text of each range in a multirange. */
export function splitMultirange(text: string): string[] {
  const ranges = text.match(RANGES) ?? [];
  if (`{${ranges.join()}}` !== text) throw new ValueError("is not a multirange");
  return ranges;
}

export function decodeRange<T>(bound: Decoder<T>): Decoder<PgRange<T>> {
  return (text, json) => parseRange(text, (spelling) => bound(spelling, json));
}

export function decodeMultirange<T>(range: Decoder<T>): Decoder<T[]> {
  return (text, json) => convertEach(splitMultirange(text), (spelling) => range(spelling, json));
}

/** `isOrdered` is for the built-in ranges. Any other may have an order of its own, which the server checks. */
export function encodeRange(bound: Encoder, isOrdered = false): Encoder {
  return (value) => {
    const range = convertRange(value, (part) => `"${bound(part).replace(/["\\]/g, "$&$&")}"`);
    if (range.empty) return "empty";
    const { lower, upper } = value as Record<"lower" | "upper", unknown>;
    if (isOrdered && isAbove(lower, upper)) throw new ValueError("has a lower bound above its upper bound");
    return `${range.bounds[0]}${range.lower ?? ""},${range.upper ?? ""}${range.bounds[1]}`;
  };
}

/** False where only the server can tell, as for strings. */
function isAbove(lower: unknown, upper: unknown): boolean {
  const isNumeric = (bound: unknown): bound is number =>
    typeof bound === "number" || typeof bound === "bigint" || bound instanceof Date;
  if (isNumeric(lower) && isNumeric(upper)) return lower > upper;
  const tag = Object.prototype.toString.call(lower);
  if (!tag.startsWith("[object Temporal.") || tag !== Object.prototype.toString.call(upper)) return false;
  return (lower as { constructor: { compare(a: unknown, b: unknown): number } }).constructor.compare(lower, upper) > 0;
}

export function encodeMultirange(range: Encoder): Encoder {
  return (value) => `{${convertEach(iterableOf(value), range).join()}}`;
}

/**
 * For a range whose column is not known. `["1","2"]` is also JSON, so a json column would take it for an array. A
 * range may start with a form feed and JSON may not, which makes that an error.
 */
export function encodeUntypedRange(encode: Encoder): Encoder {
  return (value) => `\f${encode(value)}`;
}
