import { allOf, doubted, joinKey, narrow, NO_FACTS, type Facts } from "./facts.js";
import { referringColumns, type Pair } from "./foreign-keys.js";
import { mapColumns, type Scope, type Source } from "./scope.js";
import { blanked, strict, UNKNOWN, unproven, type Join, type Value } from "./value.js";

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
  // A foreign key can be deferred, or its target hidden by row security, so it lifts an alarm but proves nothing.
  const presence = keys ? strict([UNKNOWN, ...keys]) : condition.isTrue ? side.presence : undefined;
  if (presence && presence.own !== "can-be") {
    return [
      kept,
      mapValues(matched, (value) => blanked(presence.own === "never" ? value : unproven(value), presence.blankedBy)),
    ];
  }

  const join = walk.newJoin({ reason: reasonOf(kind, side) }, whenMatched);
  const joins = [join, ...joinsOf(kept).filter((earlier) => whenMatched.has(joinKey(earlier)))];
  if (referring?.length !== 1) {
    for (const column of referring ?? []) walk.implies(column.key, doubted([joinKey(join)]));
    return [kept, mapValues(matched, (value) => blanked(value, joins))];
  }
  // The join fails just where the foreign key is NULL, so that column can stand for the row that it refers to.
  const withKey = mapColumns(kept, (column) =>
    column.key === referring[0]!.key ? { ...column, value: blanked(column.value, [join]) } : column,
  );
  return [withKey, mapValues(matched, (value) => blanked(unproven(value), joins))];
}

/** One side of a FULL JOIN, before and after the join can blank it. The condition says nothing of its rows. */
export function fullSide(side: Source, { walk }: Scope): { readonly before: Source; readonly after: Source } {
  const facts = walk.infer(NO_FACTS, side.facts);
  const before = settle(side, facts);
  const join = walk.newJoin({ reason: reasonOf("FULL", side), isFull: true }, facts);
  return { before, after: mapValues(before, (value) => blanked(value, [join])) };
}

/** Writes facts into the columns, since they no longer hold in every row. */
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
    ...new Set(ranges.flatMap((range) => [range.row, ...range.columns]).flatMap((column) => column.value.blankedBy)),
  ];
}

function reasonOf(kind: string, { items: [item] }: Source): string {
  return `the ${kind} JOIN to ${(item?.table ?? item?.alias) || "a subquery"} can find no row`;
}
