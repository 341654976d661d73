import type { BindingError } from "../errors.js";
import { claim } from "../execution/call.js";
import { ValueError } from "../value-error.js";
import { refuseParameter } from "../values/bind.js";

/** The texts that a `{{splice}}` may have, and the value that a call gave. */
type Splice = readonly [name: string, allowed: readonly string[], value: unknown];

/** Numbers the combinations of a statement's splices, the last one counting fastest. */
function variantOf(statement: string, splices: readonly Splice[]): number | BindingError {
  let variant = 0;
  for (const [name, allowed, value] of splices) {
    const position = allowed.indexOf(value as string);
    if (position < 0) {
      const texts = allowed.map((text) => JSON.stringify(text)).join(", ");
      const error = refuseParameter(name, new ValueError(`is none of the texts that may be spliced (${texts})`));
      return claim(error, statement) as BindingError;
    }
    variant = variant * allowed.length + position;
  }
  return variant;
}

/** Runs the variant that the arguments choose. Their text itself never becomes SQL. */
export function spliced<R>(
  statement: string,
  splices: readonly Splice[],
  run: (variant: number) => Promise<R>,
): Promise<R> {
  const variant = variantOf(statement, splices);
  return typeof variant === "number" ? run(variant) : Promise.reject(variant);
}

export function splicedStream<T>(
  statement: string,
  splices: readonly Splice[],
  run: (variant: number) => AsyncIterable<T>,
): AsyncIterable<T> {
  const variant = variantOf(statement, splices);
  if (typeof variant === "number") return run(variant);
  return { [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(variant) }) };
}
