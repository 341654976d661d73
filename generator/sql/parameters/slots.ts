import type { PgType } from "../../model/pg-type.js";
import { written } from "../../model/parameter-use.js";
import type { Edit } from "../edits.js";
import type { Use } from "./roles.js";

/** One `$n`, and the uses that it stands in. */
export interface Slot {
  readonly uses: readonly [Use, ...Use[]];
  readonly assumedText: boolean;
  /** The SQL that is sent casts it, since the type that the server `inferred` is too narrow. */
  readonly widened?: { readonly cast: string; readonly inferred: PgType };
}

/** One slot for each path and role. */
export function sharedSlots(uses: readonly Use[]): Slot[] {
  const groups = new Map<string, [Use, ...Use[]]>();
  for (const use of uses) {
    const key = use.role + written(use);
    groups.set(key, [...(groups.get(key) ?? []), use] as [Use, ...Use[]]);
  }
  return [...groups.values()].map((group) => ({ uses: group, assumedText: false }));
}

/** Its uses could have different types if each had a slot. */
export function canSplit(slot: Slot): boolean {
  return slot.uses.length > 1 && slot.uses[0].role !== "nullTest";
}

export function split(slots: readonly Slot[], shared: Slot): Slot[] {
  return slots
    .flatMap((slot) => (slot === shared ? slot.uses.map((use): Slot => ({ uses: [use], assumedText: false })) : [slot]))
    .sort((a, b) => a.uses[0].span.start - b.uses[0].span.start);
}

/** The slots with only some of their uses, and without those that have none left. */
export function withUses(slots: readonly Slot[], keep: (use: Use) => boolean): Slot[] {
  return slots.flatMap((slot): Slot[] => {
    const [first, ...rest] = slot.uses.filter(keep);
    return first ? [{ ...slot, uses: [first, ...rest] }] : [];
  });
}

export function slotEdits(slots: readonly Slot[]): Edit[] {
  return slots.flatMap(({ uses, assumedText, widened }, index) =>
    uses.map(({ span, role }) => {
      const cast = role === "nullTest" || assumedText ? (role === "list" ? "text[]" : "text") : widened?.cast;
      return { ...span, text: `$${index + 1}${cast ? `::${cast}` : ""}` };
    }),
  );
}
