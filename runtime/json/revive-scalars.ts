import type { Codec } from "../values/types.js";
import { ValueError } from "../value-error.js";
import { parseMoment } from "../values/calendar.js";
import { decodeDate, decodeLocalDate, isInfinity } from "../values/decode-time.js";
import { decodeBuffer, decodeWith } from "../values/decode.js";
import { checkOneOf, type Literal, wrongKind } from "../values/wrong-kind.js";
import { hasMarkedNumbers, needExactNumbers, type Reviver } from "./document.js";
import { markedDigits, stringifyExactly, unmark } from "./exact-numbers.js";

/** A string as it is, or a number digit for digit. */
function textOf(value: unknown, expected: string): string {
  if (typeof value === "string") return markedDigits(value) ?? value;
  if (typeof value === "number") needExactNumbers();
  // A custom parse may give a bigint.
  else if (typeof value !== "bigint") throw wrongKind(value, expected);
  return String(value);
}

export function reviveString(value: unknown): string {
  return textOf(value, "a string");
}

/** Refuses numbers, because in a union a number may belong to another member. */
export function reviveStrictString(value: unknown): string {
  if (typeof value !== "string" || markedDigits(value) !== undefined) throw wrongKind(unmark(value), "a string");
  return value;
}

/** The range of a bigint column, whose values must not be rounded on their way through JSON either. */
const BIGINT_LIMIT = 2 ** 63;

export function reviveNumber(value: unknown): number {
  if (typeof value === "number") {
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) needExactNumbers();
    return value;
  }
  if (value === "NaN" || value === "Infinity" || value === "-Infinity") return Number(value);
  const digits = markedDigits(value);
  if (digits === undefined) throw wrongKind(value, "a number");
  const number = Number(digits);
  const isRounded = /^-?\d+$/.test(digits) && Math.abs(number) <= BIGINT_LIMIT && BigInt(digits) !== BigInt(number);
  if (isRounded || !Number.isFinite(number)) {
    throw new ValueError("is beyond what a number holds exactly", "Declare it as bigint or string.");
  }
  return number;
}

export function reviveBigint(value: unknown): bigint {
  const [, digits] = /^(-?\d+)(?:\.0+)?$/.exec(textOf(value, "a bigint")) ?? [];
  if (digits === undefined) throw new ValueError("is not an integer");
  return BigInt(digits);
}

export function reviveBoolean(value: unknown): boolean {
  if (typeof value !== "boolean") throw wrongKind(unmark(value), "a boolean");
  return value;
}

function dateText(value: unknown): string {
  if (typeof value !== "string") throw wrongKind(value, "a date");
  if (!parseMoment(value) && !isInfinity(value)) throw new ValueError("is not an ISO 8601 date");
  return value;
}

export function reviveDate(value: unknown): Date {
  // A custom parse may have made the Date already.
  return value instanceof Date ? value : decodeDate(dateText(value));
}

export function reviveLocalDate(value: unknown): Date {
  return value instanceof Date ? value : decodeLocalDate(dateText(value));
}

/** Reads base64, which is what gets written, and the hex that `to_json` gives for bytea. */
export function reviveBuffer(value: unknown): Buffer<ArrayBuffer> {
  const text = reviveStrictString(value);
  if (/^\\x[\da-f]*$/i.test(text) && text.length % 2 === 0) return decodeBuffer(text);
  const bytes = Buffer.from(text, "base64");
  // Buffer.from skips what is not base64.
  if (bytes.toString("base64") !== text) throw new ValueError("is neither base64 nor hex");
  return bytes;
}

export function reviveBytes(value: unknown): Uint8Array<ArrayBuffer> {
  return new Uint8Array(reviveBuffer(value));
}

/** For literal unions and enums. */
export function reviveOneOf<T>(values: readonly Literal[]): Reviver<T> {
  return (value) => {
    const literal = unmark(value);
    checkOneOf(values, literal);
    return literal as T;
  };
}

/** A codec gets a string's content, and the JSON text of anything else. */
export function reviveWith<T>(codec: () => Codec<T>): Reviver<T> {
  const decode = decodeWith(codec);
  return (value) => {
    if (value === null || value === undefined) throw wrongKind(value, "a value");
    if (typeof value === "string") return decode(markedDigits(value) ?? value);
    needExactNumbers();
    return decode(stringifyExactly(value));
  };
}

/** For `unknown` and `any`. */
export function reviveAsIs<T = unknown>(value: unknown): T {
  return (hasMarkedNumbers() ? unmark(value) : value) as T;
}

/** For `{}`, and for aliases of plain JSON that leave out null. */
export function reviveAnyValue<T>(value: unknown): T {
  if (value === null || value === undefined) throw wrongKind(value, "a value");
  return reviveAsIs(value);
}

/** For `object`. */
export function reviveAnyObject<T>(value: unknown): T {
  if (typeof value !== "object" || value === null) throw wrongKind(unmark(value), "an object");
  return reviveAsIs(value);
}
