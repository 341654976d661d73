import { ValueError, within } from "../value-error.js";
import { firstThatFits, wrongKind } from "../values/wrong-kind.js";
import type { Reviver } from "./document.js";
import { unmark } from "./exact-numbers.js";

export type JsonObject = Readonly<Record<string, unknown>>;

export function jsonObject(value: unknown): JsonObject {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw wrongKind(unmark(value), "an object");
  return value as JsonObject;
}

function jsonArray(value: unknown): unknown[] {
  if (!Array.isArray(value)) throw wrongKind(unmark(value), "an array");
  return value;
}

/** Converts one part of a value, and adds its place to the path of an error. */
export function convertPart<T>(step: string | number, value: unknown, convert: (value: never) => T): T {
  try {
    return convert(value as never);
  } catch (error) {
    throw within(step, error);
  }
}

/** Revives the first of the keys that the object has. */
export function reviveField<T>(object: JsonObject, keys: readonly string[], revive: Reviver<T>): T {
  for (const key of keys) if (Object.hasOwn(object, key)) return convertPart(key, object[key], revive);
  try {
    return revive(undefined);
  } catch (error) {
    throw error instanceof ValueError ? within(keys[0]!, new ValueError("is missing")) : error;
  }
}

/** A missing key reads as null too, since `json_strip_nulls` and older documents leave keys out. */
export function orNull<T>(revive: Reviver<T>): Reviver<T | null> {
  return (value) => (value === null || value === undefined ? null : revive(value));
}

export function orUndefined<T>(revive: Reviver<T>): Reviver<T | undefined> {
  return (value) => (value === null || value === undefined ? undefined : revive(value));
}

/** For a property that may be left unset. */
export function orMissing<T>(revive: Reviver<T>): Reviver<T | undefined> {
  return (value) => (value === undefined ? undefined : revive(value));
}

export function reviveArray<T>(element: Reviver<T>): Reviver<T[]> {
  return (value) => jsonArray(value).map((item, index) => convertPart(index, item, element));
}

export function reviveSet<T>(element: Reviver<T>): Reviver<Set<T>> {
  const revive = reviveArray(element);
  return (value) => new Set(revive(value));
}

export interface TupleLength {
  readonly required: number;
  /** The last element is a rest element. */
  readonly repeats: boolean;
}

export function convertTuple(
  value: unknown,
  { required, repeats }: TupleLength,
  elements: readonly ((value: never) => unknown)[],
): unknown[] {
  const items = jsonArray(value);
  if (items.length < required || (!repeats && items.length > elements.length)) {
    throw new ValueError(`has ${items.length} elements, which its tuple type does not allow`);
  }
  return items.map((item, index) => convertPart(index, item, elements[index] ?? elements.at(-1)!));
}

export function reviveTuple<T extends unknown[]>(...elements: { [I in keyof T]: Reviver<T[I]> }): Reviver<T> {
  return reviveOpenTuple({ required: elements.length, repeats: false }, ...elements);
}

export function reviveOpenTuple<T>(length: TupleLength, ...elements: Reviver<unknown>[]): Reviver<T> {
  return (value) => convertTuple(value, length, elements) as T;
}

/** What an index signature holds. */
export function otherFields(object: object, named: readonly string[]): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([key]) => !named.includes(key)));
}

export function reviveRecord<T>(element: Reviver<T>): Reviver<Record<string, T>> {
  return (value) =>
    Object.fromEntries(Object.entries(jsonObject(value)).map(([key, item]) => [key, convertPart(key, item, element)]));
}

/** Reads a Map from `[key, value]` pairs, as sqlmap stores it, or from an object, as `json_object_agg` gives. */
export function reviveMap<K, V>(key: Reviver<K>, element: Reviver<V>): Reviver<Map<K, V>> {
  const revivePairs = reviveArray(reviveTuple<[K, V]>(key, element));
  // An object's keys are strings, even those that stand for numbers.
  const reviveName = reviveEither(key, (name) => key(String(Number(name)) === name ? Number(name) : name));
  return (value) => {
    if (Array.isArray(value)) return new Map(revivePairs(value));
    const entries = Object.entries(jsonObject(value));
    return new Map(
      entries.map(([name, item]) => [convertPart(name, name, reviveName), convertPart(name, item, element)]),
    );
  };
}

export function reviveEither<T extends unknown[]>(...members: { [I in keyof T]: Reviver<T[I]> }): Reviver<T[number]> {
  return (value) => firstThatFits(members, value);
}
