import { BindingError } from "../errors.js";
import { ValueError } from "../value-error.js";
import type { Parameter } from "../statement.js";
import { encodeArray } from "./encode-array.js";
import { encodeOneOf, type Encoder } from "./encode.js";
import { iterableOf, type Literal } from "./wrong-kind.js";

export function refuseParameter(name: string, problem: ValueError): BindingError {
  const error = new BindingError(
    problem.describe(`parameter ${name.startsWith("$") ? name : `:${name}`}`),
    "cause" in problem ? problem : undefined,
  );
  error.parameter = name;
  return error;
}

/** Refuses a missing value, or a missing object on the way to one. */
export function checkPresent(value: unknown, name: string): void {
  if (value !== undefined && value !== null) return;
  const remedy = value === null ? 'Pass a value, or add "| null" to the type.' : "Pass a value, or make it optional.";
  throw refuseParameter(name, new ValueError(`is ${value}, which its type does not allow`, remedy));
}

/** Refuses `undefined` for an object on the way to a value, where only null is allowed. */
export function checkDefined(value: unknown, name: string): void {
  if (value !== null) checkPresent(value, name);
}

export function bind(value: unknown, name: string, encode: Encoder): string {
  checkPresent(value, name);
  try {
    return encode(value);
  } catch (error) {
    throw error instanceof ValueError ? refuseParameter(name, error) : error;
  }
}

export function bindNullable(value: unknown, name: string, encode: Encoder): Parameter {
  return value === null ? null : bind(value, name, encode);
}

export function bindOptional(value: unknown, name: string, encode: Encoder): Parameter {
  return value === undefined ? null : bindNullable(value, name, encode);
}

/** Refuses an object that is no variant of its union, whose properties would otherwise all bind NULL. */
export function checkVariant(tag: unknown, name: string, tags: readonly Literal[]): void {
  bind(tag, name, encodeOneOf(tags, String));
}

/** Compares a discriminant without the compiler's narrowing, which treats enums and literals differently. */
export function isOneOf(tag: unknown, ...tags: Literal[]): boolean {
  return tags.includes(tag as Literal);
}

/** For `in (:movies.id)`: an array of one bound value from each item. */
export function bindEach<T>(
  items: Iterable<T>,
  name: string,
  bindItem: (item: T) => Parameter,
  delimiter = ",",
): string {
  const encodeItems = encodeArray(String, { allowNull: true, delimiter });
  return bind(items, name, (value) => encodeItems(Array.from(iterableOf(value) as Iterable<T>, bindItem)));
}
