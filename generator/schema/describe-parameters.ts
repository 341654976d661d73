import { applyEdits, type Edit, type Rewritten } from "../sql/edits.js";
import { codePointOffset } from "../sql/offsets.js";
import type { Roles } from "../sql/parameters/roles.js";
import { canSplit, sharedSlots, slotEdits, split, type Slot } from "../sql/parameters/slots.js";
import type { Engine, RawDescription, Refusal } from "./engine.js";

/** The statement with one choice of placeholders, and what the server said to it. */
export interface Attempt<Answer = RawDescription | Refusal> {
  readonly slots: readonly Slot[];
  readonly edits: readonly Edit[];
  readonly sql: Rewritten;
  readonly answer: Answer;
}

type Try = (slots: readonly Slot[]) => Promise<Attempt>;

const TEXT_TYPES = new Set([25, 1009]);
export const INDETERMINATE_TYPE = "42P18";
const AMBIGUOUS_PARAMETER = "42P08";
/** An expression differs from its repeat in GROUP BY, or in the ORDER BY of a DISTINCT. */
const UNEQUAL_EXPRESSIONS = new Set(["42803", "42P10"]);
/** No such function or operator, several of them, mismatched types, no such cast. */
const TYPE_CONFLICTS = new Set(["42883", "42725", "42804", "42846"]);

/** Finds placeholders whose types the server can work out from the SQL alone. */
export async function settleParameters(engine: Engine, text: string, roles: Roles): Promise<Attempt> {
  const attempt: Try = (slots) => attemptWith(engine, text, roles, slots);
  const first = await attempt(sharedSlots(roles.uses));
  let current = first;
  while (!current.answer.ok) {
    const slots = mended(current, current.answer);
    // If splitting made repeated expressions differ, the user's mistake is the one that called for it.
    if (!slots)
      return UNEQUAL_EXPRESSIONS.has(current.answer.code) && current.slots.length > first.slots.length
        ? first
        : current;
    current = await attempt(slots);
  }
  return withOwnTypes(current, attempt);
}

export async function attemptWith(
  engine: Engine,
  text: string,
  roles: Roles,
  slots: readonly Slot[],
): Promise<Attempt> {
  const edits = [...roles.edits, ...slotEdits(slots)];
  const sql = applyEdits(text, edits);
  return { slots, edits, sql, answer: await engine.describe(sql.text) };
}

/** Where the refusal points in the user's text. */
export function refusalOffset({ sql }: Attempt, { position }: Refusal): number | undefined {
  return position ? sql.originalOffset(codePointOffset(sql.text, position - 1)) : undefined;
}

function mended(attempt: Attempt, refusal: Refusal): readonly Slot[] | undefined {
  const { slots } = attempt;
  const named = slots[Number(/\$(\d+)/.exec(refusal.message)?.[1]) - 1];
  if (refusal.code === AMBIGUOUS_PARAMETER && named && canSplit(named)) return split(slots, named);
  if (refusal.code === INDETERMINATE_TYPE && named && !named.assumedText) {
    return slots.map((slot) => (slot === named ? { ...slot, assumedText: true } : slot));
  }
  if (!TYPE_CONFLICTS.has(refusal.code)) return undefined;
  const offset = refusalOffset(attempt, refusal) ?? 0;
  const distance = (slot: Slot): number => Math.min(...slot.uses.map(({ span }) => Math.abs(span.start - offset)));
  const [nearest] = slots.filter(canSplit).sort((a, b) => distance(a) - distance(b));
  return nearest && split(slots, nearest);
}

/**
 * A shared placeholder has the type of its first use, and the others convert it: in `day = :t and at < :t` it would
 * be a date, and lose its time. So uses that each have a type of their own, and not the same one, are kept apart.
 */
async function withOwnTypes(shared: Attempt, attempt: Try): Promise<Attempt> {
  let best = shared;
  for (const slot of shared.slots.filter(canSplit)) {
    if (typesOf(best, slot).some((type) => TEXT_TYPES.has(type))) continue;
    const apart = await attempt(split(best.slots, slot));
    const types = typesOf(apart, slot);
    // Text is what the server falls back on where a use has no type of its own.
    if (new Set(types).size > 1 && !types.some((type) => TEXT_TYPES.has(type))) best = apart;
  }
  return best;
}

function typesOf({ slots, answer }: Attempt, { uses }: Slot): number[] {
  return answer.ok ? answer.parameterTypes.filter((_, index) => uses.includes(slots[index]!.uses[0])) : [];
}
