import { columnsBelow } from "../../runtime/naming/assign.js";
import type { Assignment } from "../../runtime/naming/shape.js";
import type { Columns, Knowledge } from "./columns.js";

/**
 * The columns that show whether a child is there: it is absent when all of them are NULL. Empty if only a merged USING
 * column could tell, which has the other side's value when an outer join finds no row.
 */
export function presenceColumns(child: Assignment, key: readonly number[] | undefined, columns: Columns): number[] {
  const all = [...columns.description.columns.keys()];
  const isMerged = (index: number): boolean => columns.at(index).items.length > 1;
  const ofItem = all.filter((index) => child.item !== undefined && columns.at(index).items.includes(child.item));
  const candidates = [key ?? [], columnsBelow(child), ofItem].map((tier) => tier.filter((index) => !isMerged(index)));
  const deciding = candidates[0]!.length > 0 ? candidates[0]! : candidates[1]!;
  // With a merged key, any column of the joined table helps, whether or not a property takes it.
  if (key?.length && candidates[0]!.length === 0) return mostBlanked([...new Set(candidates.flat())], columns);
  return key ? mostBlanked(deciding, columns) : deciding.length > 0 ? deciding : candidates[2]!;
}

/** Part of a key may come from the parent's table, and have a value where the child's join found no row. */
function mostBlanked(indexes: readonly number[], columns: Columns): number[] {
  const joinsOf = (index: number): number[] => columns.at(index).nullability.blankedBy.map(({ id }) => id);
  const isOutdone = (index: number, other: number): boolean =>
    joinsOf(other).length > joinsOf(index).length && joinsOf(index).every((id) => joinsOf(other).includes(id));
  return indexes.filter((index) => !indexes.some((other) => isOutdone(index, other)));
}

/** What more is known of a row in which one of the presence columns has a value. */
export function knowingPresent(
  presence: readonly number[],
  isKey: boolean,
  columns: Columns,
  known: Knowledge,
): Knowledge {
  const facts = presence.map((index) => columns.at(index).nullability);
  const shared = (facts[0]?.blankedBy ?? [])
    .map(({ id }) => id)
    .filter((id) => facts.every(({ blankedBy }) => blankedBy.some((join) => join.id === id)));
  const isOpaque = facts.every(({ own, blankedBy }) => own === "unknown" && blankedBy.length === 0);
  // Nullable columns that are NULL together are how a table embeds an optional object.
  const signalAbsence = isKey || facts.every(({ own }) => own === "can-be");
  return {
    matched: known.matched === "all" || isOpaque ? "all" : new Set([...known.matched, ...shared]),
    excused: signalAbsence ? new Set([...known.excused, ...presence]) : known.excused,
  };
}
