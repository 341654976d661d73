import type { NullCause } from "../../model/nullability.js";
import { type Join, NEVER, UNKNOWN, unproven, type Value, withNullCauses } from "./value.js";

/**
 * What the conditions that a row has passed say about it. A key names a column, an expression, a parameter or a
 * join, and stands here in up to three strengths:
 * - by itself: the value is not NULL, or the join matched;
 * - `unprovenFact(key)`: a condition that the walk cannot follow may have ruled out NULL, so no NULL is reported;
 * - `alternativeFact(key)`: one of several values is not NULL, and this is one of them.
 */
export type Facts = ReadonlySet<string>;

export const NO_FACTS: Facts = new Set();

/** The key for "an aggregate or a subquery has rows to work on". It is only ever an `unprovenFact`. */
export const HAS_ROWS = "rows";

export const unprovenFact = (key: string): string => `?${key}`;
export const alternativeFact = (key: string): string => `~${key}`;
export const joinKey = (join: Join): string => `j${join.id}`;
export const parameterKey = (number: number | undefined): string => `p${number}`;

/** Weaker facts come along, so that they survive an OR with a weaker branch. */
export function proven(keys: readonly string[]): Facts {
  return new Set(keys.flatMap((key) => [key, unprovenFact(key), alternativeFact(key)]));
}

export function unprovenFacts(keys: readonly string[]): Facts {
  return new Set(keys.map(unprovenFact));
}

export function allOf(...facts: readonly Facts[]): Facts {
  const filled = facts.filter((set) => set.size > 0);
  return filled.length > 1 ? new Set(filled.flatMap((set) => [...set])) : (filled[0] ?? NO_FACTS);
}

export function anyOf(...branches: readonly Facts[]): Facts {
  return new Set(
    [...allOf(...branches)].filter((fact) => fact.startsWith("~") || branches.every((set) => set.has(fact))),
  );
}

export function narrow(value: Value, key: string | undefined, facts: Facts): Value {
  if (facts.size === 0) return value;
  if (key !== undefined && facts.has(key)) return { ...NEVER, category: value.category };
  const open = value.nulledBy.filter((join) => !facts.has(joinKey(join)));
  const nulledBy = open.filter((join) => !facts.has(unprovenFact(joinKey(join))));
  if (key !== undefined && value.own !== "never" && facts.has(unprovenFact(key)))
    return { ...UNKNOWN, nulledBy, category: value.category };
  const nullCauses = value.nullCauses?.filter((cause) => !mayBeRuledOut(cause, facts));
  return withNullCauses({ ...(nulledBy.length < open.length ? unproven(value) : value), nulledBy }, nullCauses);
}

/** A `NullCause` does not name its joins, so any join that may have matched can be one of them. */
function mayBeRuledOut({ parameters, needsJoins }: NullCause, facts: Facts): boolean {
  if (needsJoins && [...facts].some((fact) => fact.startsWith(unprovenFact("j")))) return true;
  return parameters.some(({ number, isElement }) => !isElement && facts.has(unprovenFact(parameterKey(number))));
}
