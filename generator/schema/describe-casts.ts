import type { Span } from "../model/location.js";
import { applyEdits } from "../sql/edits.js";
import { written } from "../sql/problems.js";
import { refusalOffset, type Attempt } from "./describe-parameters.js";
import type { Engine, Refusal } from "./engine.js";

const CONFLICTING_TYPES = /^operator does not exist: (.+?) [^\w\s"]+ (.+)$| is of type (.+?) but /;
const MOST_TRIED = 8;

/** The remedy, where the fault may be a parameter's type. In `at > :t - interval '1 day'`, `:t` is taken for an interval. */
export async function castRemedy(engine: Engine, text: string, attempt: Attempt<Refusal>): Promise<string | undefined> {
  const { message } = attempt.answer;
  const offset = refusalOffset(attempt, attempt.answer) ?? 0;
  const distance = ({ start, end }: Span): number => Math.max(start - offset - 1, offset - end);
  const uses = attempt.slots
    .flatMap((slot) => slot.uses)
    .filter(({ role }) => role === "value")
    .sort((a, b) => distance(a.span) - distance(b.span))
    .slice(0, MOST_TRIED);
  const isUnknown = /\bunknown\b/.test(message);
  const types = isUnknown ? ["integer", "text"] : (CONFLICTING_TYPES.exec(message)?.slice(1).filter(Boolean) ?? []);
  const remedy = (example: string): string => `Give a parameter its type with a cast, as in ${example}.`;
  for (const use of uses) {
    for (const type of types) {
      const cast = { start: use.span.end, end: use.span.end, text: `::${type} ` };
      const answer = await engine.describe(applyEdits(text, [...attempt.edits, cast]).text);
      if (answer.ok) return remedy(`${written(use)}::${type}`);
    }
  }
  // It may take more than one cast.
  return isUnknown && uses[0] ? remedy(`${written(uses[0])}::integer`) : undefined;
}
