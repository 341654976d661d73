import type { JoinExpr } from "libpg-query";
import { as, strings } from "../tree.js";
import { factsOf } from "./conditions.js";
import { allOf, joinKey, NO_FACTS, proven } from "./facts.js";
import { equalPairs, keysOfPairs, type Pair } from "./foreign-keys.js";
import { type Condition, fullSide, oneSided } from "./outer-join.js";
import { enter, type Scope, type Source } from "./scope.js";
import { mergeColumns, usingPairs } from "./using.js";
import { NEVER, strict } from "./value.js";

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
    entries: [...(left.entries ?? []), ...(right.entries ?? [])],
    presence: left.presence && right.presence && strict([left.presence, right.presence]),
  };
}

export function joinSources(join: JoinExpr, left: Source, right: Source, outer: Scope): Source {
  const both = cross(left, right);
  const scope = enter(outer, both);
  const names = join.isNatural ? commonNames(left, right) : strings(join.usingClause);
  const condition = conditionOf(join, usingPairs(names, left, right), scope);
  const joined = (first: Source, second: Source, rest: Partial<Source>): Source =>
    mergeColumns(join, usingPairs(names, first, second), { ...cross(first, second), ...rest }, scope.walk);

  if (join.jointype === "JOIN_LEFT")
    return joined(...oneSided(left, right, condition, "LEFT", scope), { presence: left.presence });
  if (join.jointype === "JOIN_RIGHT") {
    const [kept, side] = oneSided(right, left, condition, "RIGHT", scope);
    return joined(side, kept, { presence: right.presence });
  }
  if (join.jointype === "JOIN_FULL") {
    const [first, second] = [fullSide(left, scope), fullSide(right, scope)];
    // A merged column takes whichever side is there.
    return joined(first.before, second.before, {
      ...cross(first.after, second.after),
      presence: left.presence ?? right.presence,
    });
  }
  return joined(left, right, {
    facts: allOf(both.facts, condition.facts),
    equalities: [...both.equalities, ...keysOfPairs(condition.terms)],
    presence: condition.isTrue ? both.presence : undefined,
  });
}

export function commonNames(left: Source, right: Source): string[] {
  const names = left.columns.flatMap(({ name }) => name ?? []);
  return names.filter((name) => right.columns.some((column) => column.name === name));
}

function conditionOf({ quals }: JoinExpr, pairs: readonly (Pair | undefined)[], scope: Scope): Condition {
  if (quals) {
    const isTrue = as("A_Const", quals)?.boolval?.boolval === true;
    return { facts: factsOf(quals, scope), terms: equalPairs(quals, scope), isTrue };
  }
  const columns = pairs.flatMap((pair) => pair ?? []);
  const keys = columns.flatMap(({ key, value }) => [key, ...value.nulledBy.map(joinKey)]);
  return { facts: proven(keys), terms: pairs, isTrue: pairs.length === 0 };
}
