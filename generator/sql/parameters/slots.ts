import type { Edit } from "../edits.js";
import { written } from "../problems.js";
import type { Use } from "./roles.js";

/** One `$n`, and the uses that it stands in. */
export interface Slot {
  readonly uses: readonly [Use, ...Use[]];
  readonly assumedText: boolean;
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

export function slotEdits(slots: readonly Slot[]): Edit[] {
  return slots.flatMap(({ uses, assumedText }, index) =>
    uses.map(({ span, role }) => {
      const cast = role === "nullTest" || assumedText ? (role === "list" ? "::text[]" : "::text") : "";
      return { ...span, text: `$${index + 1}${cast}` };
    }),
  );
}
