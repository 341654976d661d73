import { columnsBelow } from "../../runtime/naming/assign.js";
import type { Assignment } from "../../runtime/naming/shape.js";
import type { Columns, NullFacts, Target } from "./columns.js";
import { nullFixes } from "./fixes/nulls.js";
import { absentChild } from "./problems/mapping.js";
import { offering } from "./problems/problem.js";

/**
 * The columns that show whether a child is there: it is absent when all of them are NULL. Empty if only a merged USING
 * column could tell, which has the other side's value when an outer join finds no row.
 */
export function presenceColumns(child: Assignment, key: readonly number[] | undefined, columns: Columns): number[] {
  const own = columnsBelow(child);
  const plain = own.filter((index) => !columns.at(index).sides);
  const item = child.item ?? plain.flatMap((index) => columns.at(index).items)[0];
  const wanted = key ?? own;
  const plainKey = wanted.filter((index) => plain.includes(index));
  if (key && plainKey.length > 0) return mostNulled(plainKey, columns);
  const deciding = wanted.map((index) => columns.sideOf(index, item));
  if (deciding.every((index) => index !== undefined)) return deciding;
  // Without the joined table's own key, only a column that is never NULL in it can stand in.
  return key ? plain.filter((index) => columns.at(index).nullability.own === "never") : plain;
}

/** Part of a key may come from the parent's table, and have a value where the child's join found no row. */
function mostNulled(indexes: readonly number[], columns: Columns): number[] {
  const joinsOf = (index: number): number[] => columns.at(index).nullability.nulledBy.map(({ id }) => id);
  const isOutdone = (index: number, other: number): boolean =>
    joinsOf(other).length > joinsOf(index).length && joinsOf(index).every((id) => joinsOf(other).includes(id));
  return indexes.filter((index) => !indexes.some((other) => isOutdone(index, other)));
}

/** What more is known of a row in which one of a child's presence columns has a value. */
export function factsWhenPresent(
  child: Assignment,
  presence: readonly number[],
  isKey: boolean,
  columns: Columns,
  known: NullFacts,
): NullFacts {
  const facts = presence.map((index) => columns.at(index).nullability);
  const shared = (facts[0]?.nulledBy ?? [])
    .map(({ id }) => id)
    .filter((id) => facts.every(({ nulledBy }) => nulledBy.some((join) => join.id === id)));
  const isOpaque = facts.every(({ own, nulledBy }) => own === "unknown" && nulledBy.length === 0);
  // Nullable columns that are NULL together are how a table embeds an optional object.
  const signalAbsence = isKey || facts.every(({ own }) => own === "can-be");
  // NULL joins nothing, so a merged column has a value where the child is there.
  const merged = [...child.columns.values()].filter((index) => columns.at(index).sides);
  return {
    matched: known.matched === "all" || isOpaque ? "all" : new Set([...known.matched, ...shared]),
    excused: new Set([...known.excused, ...merged, ...(signalAbsence ? presence : [])]),
  };
}

/** For a child that must be there. Returns whether its presence has been judged as a whole. */
export function checkPresent(
  target: Target,
  presence: readonly number[],
  isKey: boolean,
  columns: Columns,
  nullFacts: NullFacts,
): boolean {
  const [first] = presence;
  const isJoined = presence.every((index) => columns.at(index).nullability.nulledBy.length > 0);
  if (first === undefined || !(isKey || isJoined)) return false;
  const known = isKey ? nullFacts : { ...nullFacts, excused: new Set(presence) };
  const reasons = presence.map((index) => columns.whyNull(index, known));
  if (reasons.every((reason) => reason !== undefined)) {
    const { context } = columns;
    const problem = absentChild(context.subject, target.name, columns.labelOf(first), reasons[0]!);
    context.report({ ...problem, ...offering(nullFixes(target)) }, columns.locationOf(first));
  }
  return true;
}
