import { SqlmapError } from "../errors.js";
import type { Options } from "../options.js";
import type { JsonCodec } from "../json-codec.js";

/** The options of every scope, merged. */
export interface Settings extends Options {
  readonly json: JsonCodec;
}

export type Rule = readonly [expected: string, accepts: (value: never) => boolean];

/** The longest delay of a timer, and the largest count of a FETCH. */
const MAX_INT32 = 0x7fffffff;

const isFunction = (value: unknown): boolean => typeof value === "function";

const RULES: Record<keyof Options, Rule> = {
  json: [
    "an object with parse or stringify functions",
    (json: JsonCodec) => isFunction(json.parse ?? json.stringify) && isFunction(json.stringify ?? json.parse),
  ],
  prepare: ["a boolean", (value) => typeof value === "boolean"],
  shareConnections: ["a boolean", (value) => typeof value === "boolean"],
  signal: ["an AbortSignal", (signal: AbortSignal) => isFunction(signal.throwIfAborted)],
  timeoutMs: ["a positive number", (value) => typeof value === "number" && value > 0],
  fetchSize: ["a positive integer", (value) => Number.isInteger(value) && value > 0 && value <= MAX_INT32],
  onQuery: ["a function", isFunction],
};

/** Throws for an option that is unknown, or has a value that its rule refuses. */
export function checkOptions(options: object, rules: Readonly<Record<string, Rule>> = RULES): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      throw new SqlmapError(`There is no option ${name}. The options are ${Object.keys(rules).join(", ")}.`);
    }
    const [expected, accepts] = rules[name]!;
    if (value !== undefined && (value === null || !accepts(value as never))) {
      throw new SqlmapError(`The option ${name} must be ${expected}.`);
    }
  }
}

/** An option that is undefined in the narrower scope is inherited, and so is either half of `json`. */
export function mergeOptions(wide: Options, narrow: Options): Options {
  const { json } = narrow;
  const timeoutMs = narrow.timeoutMs ?? wide.timeoutMs;
  return {
    json: json
      ? ({
          parse: json.parse?.bind(json) ?? wide.json?.parse,
          stringify: json.stringify?.bind(json) ?? wide.json?.stringify,
        } as JsonCodec)
      : wide.json,
    prepare: narrow.prepare ?? wide.prepare,
    shareConnections: narrow.shareConnections ?? wide.shareConnections,
    signal: narrow.signal ?? wide.signal,
    timeoutMs: timeoutMs && Math.min(timeoutMs, MAX_INT32),
    fetchSize: narrow.fetchSize ?? wide.fetchSize,
    onQuery: narrow.onQuery ?? wide.onQuery,
  };
}
