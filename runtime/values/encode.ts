import type { Codec } from "./types.js";
import { ValueError } from "../value-error.js";
import { checkOneOf, firstThatFits, type Literal, wrongKind } from "./wrong-kind.js";

/** Converts a value to PostgreSQL's text format. It checks the value, since types are gone at run time. */
export type Encoder = (value: unknown) => string;

export function encodeText(value: unknown): string {
  if (typeof value !== "string") throw wrongKind(value, "a string");
  if (!value.isWellFormed()) {
    throw new ValueError("holds half of a surrogate pair, which UTF-8 cannot store", "Mend it with toWellFormed().");
  }
  return value;
}

export function encodeInt(value: unknown): string {
  if (Number.isSafeInteger(value)) return `${value as number}`;
  if (typeof value !== "number") throw wrongKind(value, "a number");
  throw Number.isInteger(value)
    ? new ValueError("is beyond the integers that a number holds exactly", "Declare it as bigint.")
    : new ValueError("is not an integer");
}

export function encodeBigint(value: unknown): string {
  if (typeof value !== "bigint") throw wrongKind(value, "a bigint");
  return `${value}`;
}

export function encodeFloat(value: unknown): string {
  if (typeof value !== "number") throw wrongKind(value, "a number");
  return Object.is(value, -0) ? "-0" : `${value}`;
}

export function encodeBoolean(value: unknown): string {
  if (typeof value !== "boolean") throw wrongKind(value, "a boolean");
  return value ? "true" : "false";
}

export function bufferOf(value: unknown): Buffer {
  if (!ArrayBuffer.isView(value)) throw wrongKind(value, "a Uint8Array");
  return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
}

export function encodeBytes(value: unknown): string {
  return `\\x${bufferOf(value).toString("hex")}`;
}

/** For `:name is null`, where the value itself does not matter. */
export function encodePresence(): string {
  return "";
}

/** For literal unions and enums. */
export function encodeOneOf(values: readonly Literal[], encode: Encoder): Encoder {
  return (value) => {
    checkOneOf(values, value);
    return encode(value);
  };
}

export function encodeEither(...encoders: Encoder[]): Encoder {
  return (value) => firstThatFits(encoders, value);
}

/** The codec is looked up lazily, because its module may import the generated file in a cycle. */
export function encodeWith<T>(codec: () => Codec<T>): Encoder {
  return (value) => {
    const text: unknown = codec().encode(value as T);
    if (typeof text !== "string") throw new ValueError("has a codec whose encode did not return a string");
    return encodeText(text);
  };
}
