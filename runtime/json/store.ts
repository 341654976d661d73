// These decide the stored form of users' JSON, which every later release must read back. See docs/types.md.
import type { JsonCodec } from "../json-codec.js";
import { ValueError, within } from "../value-error.js";
import { validDate } from "../values/encode-time.js";
import { bufferOf, encodeBytes, type Encoder, encodeText } from "../values/encode.js";
import { checkOneOf, firstThatFits, iterableOf, type Literal, wrongKind } from "../values/wrong-kind.js";
import { convertPart, convertTuple, type JsonObject, jsonObject, type TupleLength } from "./revive-structures.js";

/** Turns a value of a declared type into plain JSON values, or throws a ValueError. */
export type Storer = (value: never) => unknown;

export function encodeJson(json: JsonCodec, store: Storer): Encoder {
  return (value) => {
    const text: unknown = stringify(json, storeWhole(value, store));
    if (typeof text !== "string") throw new ValueError("has no JSON text");
    return encodeText(text);
  };
}

/** For JSON in a bytea column. */
export function encodeBinaryJson(json: JsonCodec, store: Storer): Encoder {
  const encode = encodeJson(json, store);
  return (value) => encodeBytes(Buffer.from(encode(value)));
}

function storeWhole(value: unknown, store: Storer): unknown {
  try {
    return store(value as never);
  } catch (error) {
    if (error instanceof RangeError && /call stack/i.test(error.message))
      throw new ValueError("is circular, or too deep");
    throw error;
  }
}

function stringify(json: JsonCodec, stored: unknown): string {
  try {
    return json.stringify(stored);
  } catch (cause) {
    throw new ValueError("could not be turned into JSON text", undefined, { cause });
  }
}

export function storeString(value: unknown): string {
  if (typeof value !== "string") throw wrongKind(value, "a string");
  return value;
}

/** JSON has no NaN or infinity. They become strings, as in PostgreSQL's `to_json`. */
export function storeNumber(value: unknown): number | string {
  if (typeof value !== "number") throw wrongKind(value, "a number");
  return Number.isFinite(value) ? value : String(value);
}

export function storeBoolean(value: unknown): boolean {
  if (typeof value !== "boolean") throw wrongKind(value, "a boolean");
  return value;
}

export function storeDate(value: unknown): string {
  return validDate(value).toISOString();
}

export function storeBytes(value: unknown): string {
  return bufferOf(value).toString("base64");
}

export function storeOneOf(values: readonly Literal[]): Storer {
  return (value) => {
    checkOneOf(values, value);
    return value;
  };
}

/** For `unknown`. Refuses what `JSON.stringify` would turn into something else silently. */
export function storeAsIs(value: unknown): unknown {
  if (value instanceof Map || value instanceof Set || (typeof value === "number" && !Number.isFinite(value))) {
    throw new ValueError("holds a Map, a Set, NaN or infinity, which plain JSON has not", "Declare its type.");
  }
  if (typeof value === "object" && value !== null && !("toJSON" in value)) {
    for (const item of Object.values(value)) storeAsIs(item);
  }
  return value;
}

export function storeNullable(store: Storer): Storer {
  return (value) => (value === null ? null : store(value));
}

/** An undefined property is left out, and an undefined element becomes null. */
export function storeOptional(store: Storer): Storer {
  return (value) => (value === null || value === undefined ? value : store(value));
}

/** For arrays and Sets. */
export function storeArray(element: Storer): Storer {
  return (value) => Array.from(iterableOf(value), (item, index) => convertPart(index, item, element));
}

export function storeTuple(...elements: Storer[]): Storer {
  return storeOpenTuple({ required: elements.length, repeats: false }, ...elements);
}

export function storeOpenTuple(length: TupleLength, ...elements: Storer[]): Storer {
  return (value) => convertTuple(value, length, elements);
}

/** Stores a Map as `[key, value]` pairs, because jsonb would reorder the keys of an object. */
export function storeMap(key: Storer, element: Storer): Storer {
  return storeArray(storeTuple(key, element));
}

export function storeRecord(element: Storer): Storer {
  return (value) => storeFields(jsonObject(value), element);
}

export function storeFields(fields: JsonObject, element: Storer): JsonObject {
  try {
    return Object.fromEntries(Object.entries(fields).map(([key, item]) => [key, element(item as never)]));
  } catch (error) {
    // These keys are bound data, which no error may hold.
    throw within("*", error);
  }
}

export function storeEither(...members: Storer[]): Storer {
  return (value) => firstThatFits(members, value);
}

/** For a discriminated union. */
export function storeVariant(value: unknown, discriminant: string, variants: readonly [Literal, Storer][]): unknown {
  const tag = jsonObject(value)[discriminant];
  convertPart(discriminant, tag, storeOneOf(variants.map(([literal]) => literal)));
  return variants.find(([literal]) => literal === tag)![1](value as never);
}
