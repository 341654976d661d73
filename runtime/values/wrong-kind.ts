import { ValueError } from "../value-error.js";

function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

/** `expected` has its article: "a string". */
export function wrongKind(value: unknown, expected: string): ValueError {
  return new ValueError(`is ${kindOf(value)}, where its type wants ${expected}`);
}

export function iterableOf(value: unknown): Iterable<unknown> {
  if (typeof value !== "object" || value === null || !(Symbol.iterator in value)) throw wrongKind(value, "an array");
  return value as Iterable<unknown>;
}

export type Literal = string | number | boolean;

export function checkOneOf(values: readonly Literal[], value: unknown): void {
  if (values.includes(value as Literal)) return;
  const allowed = values.map((allowed) => JSON.stringify(allowed)).join(", ");
  throw new ValueError(`is none of the values that its type allows (${allowed || "null"})`);
}

/** The result of the first conversion that takes the value; for unions such as `string | number`. */
export function firstThatFits<T>(conversions: readonly ((value: never) => T)[], value: unknown): T {
  for (const convert of conversions) {
    try {
      return convert(value as never);
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
    }
  }
  throw new ValueError(`is ${kindOf(value)} that fits no member of its union type`);
}
