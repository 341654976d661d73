import type { Risk } from "../../model/nullability.js";
import { NEVER, risking, UNKNOWN, unproven, type Join, type Value } from "./value.js";

/**
 * What the conditions that a row has passed say about it. A key names a column, an expression, a parameter or a
 * join, and stands here in up to three strengths:
 * - by itself: the value is not NULL, or the join matched;
 * - `doubt(key)`: a condition that the walk cannot follow may have ruled out NULL, so no alarm is raised;
 * - `hint(key)`: one of several values is not NULL, and this is one of them.
 */
export type Facts = ReadonlySet<string>;

export const NO_FACTS: Facts = new Set();

/** The key for "an aggregate or a subquery has rows to work on". It is only ever doubted. */
export const HAS_ROWS = "rows";

export const doubt = (key: string): string => `?${key}`;
export const hint = (key: string): string => `~${key}`;
export const joinKey = (join: Join): string => `j${join.id}`;
export const parameterKey = (number: number | undefined): string => `p${number}`;

/** Weaker facts come along, so that they survive an OR with a weaker branch. */
export function proven(keys: readonly string[]): Facts {
  return new Set(keys.flatMap((key) => [key, doubt(key), hint(key)]));
}

export function doubted(keys: readonly string[]): Facts {
  return new Set(keys.map(doubt));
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
  if (key !== undefined && facts.has(key)) return { ...NEVER, shape: value.shape };
  const open = value.blankedBy.filter((join) => !facts.has(joinKey(join)));
  const blankedBy = open.filter((join) => !facts.has(doubt(joinKey(join))));
  if (key !== undefined && value.own !== "never" && facts.has(doubt(key)))
    return { ...UNKNOWN, blankedBy, shape: value.shape };
  const risks = value.risks?.filter((risk) => !mayBeRuledOut(risk, facts));
  return risking({ ...(blankedBy.length < open.length ? unproven(value) : value), blankedBy }, risks);
}

/** A risk does not name its joins, so any join that may have matched can be one of them. */
function mayBeRuledOut({ parameters, needsJoins }: Risk, facts: Facts): boolean {
  if (needsJoins && [...facts].some((fact) => fact.startsWith(doubt("j")))) return true;
  return parameters.some(({ number, isElement }) => !isElement && facts.has(doubt(parameterKey(number))));
}
