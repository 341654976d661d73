import { isDeepStrictEqual } from "node:util";
import { SqlmapError } from "../errors.js";
import type { RowCollector, RowView } from "./types.js";

export type Accumulator<A> = Omit<RowCollector<A, unknown>, "finish">;

/**
 * Fills a reducer's container. TypeScript accepts any function as a void one, so this checks that `accumulate` does not
 * return a promise or a new container, whose rows would be lost.
 */
export class Accumulation<A> {
  container: A;
  readonly #accumulator: Accumulator<A>;
  readonly #isPrimitive: boolean;
  #changesInPlace = false;

  constructor(accumulator: Accumulator<A>) {
    this.#accumulator = accumulator;
    this.container = accumulator.container();
    this.#isPrimitive = !isObject(this.container);
  }

  readonly add = (row: RowView): void => {
    const returned: unknown = this.#accumulator.accumulate(this.container, row);
    if (returned === undefined || returned === this.container) return;
    if (returned instanceof Promise) {
      returned.catch(() => {});
      throw new SqlmapError(
        "accumulate returned a promise. Make it synchronous, or use a stream to await between rows.",
      );
    }
    if (this.#isPrimitive) this.container = returned as A;
    else if (!this.#changesInPlace && couldReplace(returned, this.container as object)) this.#requireChange(returned);
  };

  /** Throws unless the container itself changed: `groups[key] = {…}` also returns an object that resembles it. */
  #requireChange(returned: object): void {
    const fresh = this.#accumulator.container();
    this.#changesInPlace = fresh === this.container || !isDeepStrictEqual(fresh, this.container);
    const container = this.container as object;
    const isAlteredCopy = hasKeysOf(returned, container) && !isDeepStrictEqual({ ...returned }, { ...container });
    if ((this.#changesInPlace && !isAlteredCopy) || holds(container, returned)) return;
    throw new SqlmapError(
      "accumulate returned a new container, which would be lost. Change the one that it gets, and return nothing.",
    );
  }
}

const isObject = (value: unknown): value is object => Object(value) === value;

/** Whether `returned` may be meant as the new container. An empty array is not: `splice` returns one. */
function couldReplace(returned: unknown, container: object): returned is object {
  if (!isObject(returned) || (Array.isArray(returned) && returned.length === 0)) return false;
  const prototype = Object.getPrototypeOf(container) ?? Object.prototype;
  return Object.getPrototypeOf(returned) === prototype || hasKeysOf(returned, container);
}

/** Whether `returned` looks like `{ ...container }`. */
function hasKeysOf(returned: object, container: object): boolean {
  if (Object.getPrototypeOf(returned) !== Object.prototype || Array.isArray(container)) return false;
  const keys = Object.keys(container);
  return keys.length > 0 && keys.every((key) => Object.hasOwn(returned, key));
}

function holds(container: object, value: object): boolean {
  const reached = new Set([container]);
  for (const one of reached) {
    const parts = one instanceof Map || one instanceof Set ? one.values() : Object.values(one);
    for (const part of parts) if (isObject(part)) reached.add(part);
  }
  return reached.has(value);
}
