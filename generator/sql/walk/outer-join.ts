import { allOf, type Facts, joinKey, narrow, NO_FACTS, unprovenFacts } from "./facts.js";
import { type Pair, referringColumns } from "./foreign-keys.js";
import { mapColumns, type Scope, type Source } from "./scope.js";
import { type Join, nulled, strict, UNKNOWN, unproven, type Value } from "./value.js";

/** A join's ON or USING. */
export interface Condition {
  readonly facts: Facts;
  readonly terms: readonly (Pair | undefined)[];
  readonly isTrue: boolean;
}

/** Both sides of a LEFT or RIGHT JOIN: `kept` has all its rows, and `side` is NULL where it has no match. */
export function oneSided(
  kept: Source,
  side: Source,
  condition: Condition,
  kind: string,
  scope: Scope,
): [Source, Source] {
  const { walk } = scope;
  const whenMatched = walk.infer(NO_FACTS, allOf(side.facts, condition.facts));
  const matched = settle(side, whenMatched);
  const referring = referringColumns(condition.terms, side);
  const keys = referring?.map((column) => narrow(column.value, column.key, scope.facts));
  // A foreign key can be deferred, or its target hidden by row security, so a match is likely and not proven.
  const presence = keys ? strict([UNKNOWN, ...keys]) : condition.isTrue ? side.presence : undefined;
  if (presence && presence.own !== "can-be") {
    return [
      kept,
      mapValues(matched, (value) => nulled(presence.own === "never" ? value : unproven(value), presence.nulledBy)),
    ];
  }

  const join = walk.newJoin({ reason: reasonOf(kind, side) }, whenMatched);
  const joins = [join, ...joinsOf(kept).filter((earlier) => whenMatched.has(joinKey(earlier)))];
  if (referring?.length !== 1) {
    for (const column of referring ?? []) walk.implies(column.key, unprovenFacts([joinKey(join)]));
    return [kept, mapValues(matched, (value) => nulled(value, joins))];
  }
  // The join fails just where the foreign key is NULL, so that column can stand for the row that it refers to.
  const withKey = mapColumns(kept, (column) =>
    column.key === referring[0]!.key ? { ...column, value: nulled(column.value, [join]) } : column,
  );
  return [withKey, mapValues(matched, (value) => nulled(unproven(value), joins))];
}

/** One side of a FULL JOIN, before and after the join can make it NULL. The condition says nothing of its rows. */
export function fullSide(side: Source, { walk }: Scope): { readonly before: Source; readonly after: Source } {
  const facts = walk.infer(NO_FACTS, side.facts);
  const before = settle(side, facts);
  const join = walk.newJoin({ reason: reasonOf("FULL", side), isFull: true }, facts);
  return { before, after: mapValues(before, (value) => nulled(value, [join])) };
}

/** Moves an outer join's facts into its side's columns, since they hold only in the rows where the join matched. */
function settle(side: Source, facts: Facts): Source {
  return {
    ...mapColumns(side, (column) => ({ ...column, value: narrow(column.value, column.key, facts) })),
    facts: NO_FACTS,
  };
}

function mapValues(source: Source, change: (value: Value) => Value): Source {
  return mapColumns(source, (column) => ({ ...column, value: change(column.value) }));
}

function joinsOf({ ranges }: Source): Join[] {
  return [
    ...new Set(ranges.flatMap((range) => [range.row, ...range.columns]).flatMap((column) => column.value.nulledBy)),
  ];
}

function reasonOf(kind: string, { items: [item] }: Source): string {
  return `the ${kind} JOIN to ${(item?.table ?? item?.alias) || "a subquery"} can find no row`;
}
