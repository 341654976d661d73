import type { JoinExpr } from "libpg-query";
import { as, strings } from "../tree.js";
import { factsOf } from "./conditions.js";
import { allOf, doubted, joinKey, narrow, NO_FACTS, proven, type Facts } from "./facts.js";
import { equalPairs, keysOfPairs, referringColumns, type Pair } from "./foreign-keys.js";
import { mergeColumns, usingPairs } from "./using.js";
import { enter, mapColumns, type Scope, type Source } from "./scope.js";
import { blanked, NEVER, strict, UNKNOWN, unproven, type Value } from "./value.js";

/** A join's ON or USING. */
interface Condition {
  readonly facts: Facts;
  readonly terms: readonly (Pair | undefined)[];
  readonly isTrue: boolean;
}

export const NO_SOURCE: Source = {
  ranges: [],
  columns: [],
  items: [],
  facts: NO_FACTS,
  equalities: [],
  presence: NEVER,
};

/** Every row of one with every row of the other. */
export function cross(left: Source, right: Source): Source {
  if (left === NO_SOURCE) return right;
  return {
    ranges: [...left.ranges, ...right.ranges],
    columns: [...left.columns, ...right.columns],
    items: [...left.items, ...right.items],
    facts: allOf(left.facts, right.facts),
    equalities: [...left.equalities, ...right.equalities],
    presence: left.presence && right.presence && strict([left.presence, right.presence]),
  };
}

export function joinSources(join: JoinExpr, left: Source, right: Source, outer: Scope): Source {
  const scope = enter(outer, cross(left, right));
  const names = join.isNatural ? commonNames(left, right) : strings(join.usingClause);
  const condition = conditionOf(join, usingPairs(names, left, right), scope);
  const joined = (first: Source, second: Source, rest: Partial<Source>): Source =>
    mergeColumns(join, names, first, second, { ...cross(first, second), ...rest }, scope.walk);

  if (join.jointype === "JOIN_LEFT") {
    return joined(left, optional(right, left, condition, "LEFT", scope), { presence: left.presence });
  }
  if (join.jointype === "JOIN_RIGHT") {
    return joined(optional(left, right, condition, "RIGHT", scope), right, { presence: right.presence });
  }
  if (join.jointype === "JOIN_FULL") {
    const unconditioned = { ...condition, facts: NO_FACTS };
    const [first, second] = [left, right].map((side) => optional(side, undefined, unconditioned, "FULL", scope));
    const settled = [left, right].map((side) => settle(side, side.facts, scope));
    const source = { ...cross(first!, second!), presence: left.presence ?? right.presence };
    return mergeColumns(join, names, settled[0]!, settled[1]!, source, scope.walk);
  }
  const { facts, equalities, presence } = cross(left, right);
  return joined(left, right, {
    facts: allOf(facts, condition.facts),
    equalities: [...equalities, ...keysOfPairs(condition.terms)],
    presence: condition.isTrue ? presence : undefined,
  });
}

function commonNames(left: Source, right: Source): string[] {
  return left.columns.flatMap(({ name }) =>
    name !== undefined && right.columns.some((column) => column.name === name) ? [name] : [],
  );
}

function conditionOf({ quals }: JoinExpr, pairs: readonly (Pair | undefined)[], scope: Scope): Condition {
  if (quals) {
    const isTrue = as("A_Const", quals)?.boolval?.boolval === true;
    return { facts: factsOf(quals, scope), terms: equalPairs(quals, scope), isTrue };
  }
  const columns = pairs.flatMap((pair) => pair ?? []);
  const keys = columns.flatMap(({ key, value }) => [key, ...value.blankedBy.map(joinKey)]);
  return { facts: proven(keys), terms: pairs, isTrue: pairs.length === 0 };
}

/** Writes facts into the columns, for where the facts themselves no longer hold in every row. */
function settle(side: Source, facts: Facts, { walk }: Scope): Source {
  const all = walk.infer(NO_FACTS, facts);
  return mapColumns(side, (column) => ({ ...column, value: narrow(column.value, column.key, all) }));
}

/** The side of an outer join that is NULL where it has no match for a row of `kept`. */
function optional(side: Source, kept: Source | undefined, condition: Condition, kind: string, scope: Scope): Source {
  const { walk } = scope;
  const whenMatched = walk.infer(NO_FACTS, allOf(side.facts, condition.facts));
  const withValues = (change: (value: Value) => Value): Source => ({
    ...mapColumns(settle(side, whenMatched, scope), (column) => ({ ...column, value: change(column.value) })),
    facts: NO_FACTS,
  });

  const referring = kept && referringColumns(condition.terms, side);
  const keys = referring?.map((column) => narrow(column.value, column.key, scope.facts));
  // A foreign key can be deferred, or its target hidden by row security, so it lifts the alarm but proves nothing.
  const presence = keys ? strict([UNKNOWN, ...keys]) : kept && condition.isTrue ? side.presence : undefined;
  if (presence && presence.own !== "can-be") {
    return withValues((value) => blanked(presence.own === "never" ? value : unproven(value), presence.blankedBy));
  }

  const name = side.items[0]?.table ?? side.items[0]?.alias;
  const join = walk.newJoin({ reason: `the ${kind} JOIN to ${name || "a subquery"} can find no row` }, whenMatched);
  for (const column of referring ?? []) walk.implies(column.key, doubted([joinKey(join)]));
  const earlier = new Set(
    [...(kept?.columns ?? []), ...(kept?.ranges.map((range) => range.row) ?? [])].flatMap(
      (column) => column.value.blankedBy,
    ),
  );
  const needed = [...earlier].filter((other) => whenMatched.has(joinKey(other)));
  return withValues((value) => blanked(value, [join, ...needed]));
}
