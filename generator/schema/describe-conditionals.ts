import { isDeepStrictEqual } from "node:util";
import type { PgType } from "../model/pg-type.js";
import type { Span } from "../model/location.js";
import { applyEdits } from "../sql/edits.js";
import { type Conditional, findConditionals } from "../sql/parameters/conditionals.js";
import type { Roles, Use } from "../sql/parameters/roles.js";
import { type Slot, slotEdits, withUses } from "../sql/parameters/slots.js";
import type { Statement } from "../sql/statement.js";
import { type Attempt, attemptWith } from "./describe-parameters.js";
import type { Engine, RawDescription } from "./engine.js";

export interface TypedEngine {
  readonly engine: Engine;
  readonly typeOf: (id: number) => Promise<PgType>;
}

type Accepted = Attempt<RawDescription>;

/** For each type, those that hold values which it would refuse or change. */
const WIDER: Partial<Record<string, readonly string[]>> = {
  int2: ["int4", "int8", "numeric", "float4", "float8"],
  int4: ["int8", "numeric", "float4", "float8"],
  int8: ["numeric", "float4", "float8"],
  float4: ["float8", "numeric"],
  date: ["timestamp", "timestamptz"],
  timestamp: ["timestamptz"],
  // It would be written in the session's zone, and read back in another.
  timestamptz: ["timestamp"],
  time: ["timetz"],
  name: ["text", "varchar"],
  bpchar: ["text", "varchar"],
};

/** A subquery makes an untyped parameter text, and the refusal of that names the type that was wanted. */
const WANTED_FOR_TEXT =
  / is of type (.+) but expression is of type text$|^operator does not exist: (?:text [<=>]+ (.+)|(.+) [<=>]+ text)$/;

/**
 * In `set at = coalesce(:at, current_date)` the server types `:at` by its sibling, as a date. So such a parameter is cast
 * to the type that it would have in place of the whole expression, where that is wider.
 */
export async function widenConditionals(
  schema: TypedEngine,
  statement: Statement,
  roles: Roles,
  settled: Accepted,
): Promise<Accepted> {
  let best = settled;
  for (const conditional of findConditionals(statement, roles.uses)) {
    let wanted: Promise<PgType | undefined> | undefined;
    for (const slot of best.slots.filter(({ uses }) => uses.some((use) => conditional.uses.includes(use)))) {
      const inferred = await schema.typeOf(best.answer.parameterTypes[best.slots.indexOf(slot)]!);
      if (slot.widened || !WIDER[elementName(inferred)]) continue;
      const type = await (wanted ??= wantedType(schema, statement, roles, best.slots, conditional.span));
      const cast = type && widerType(inferred, type, conditional);
      if (!cast) continue;
      const isChosen = (use: Use): boolean => conditional.uses.includes(use);
      const widened = withUses([{ ...slot, widened: { cast, inferred } }], isChosen);
      const rest = withUses([slot], (use) => !isChosen(use));
      const slots = best.slots.flatMap((other) => (other === slot ? [...widened, ...rest] : [other]));
      const { answer, ...attempt } = await attemptWith(schema.engine, statement.text, roles, slots);
      if (answer.ok && isDeepStrictEqual(answer.fields, best.answer.fields)) best = { ...attempt, answer };
    }
  }
  return best;
}

/** The type that the server gives a parameter in place of the span. */
async function wantedType(
  { engine, typeOf }: TypedEngine,
  { text }: Statement,
  roles: Roles,
  slots: readonly Slot[],
  span: Span,
): Promise<PgType | undefined> {
  const isOutside = ({ start, end }: Span): boolean => end <= span.start || start >= span.end;
  const others = withUses(slots, (use) => isOutside(use.span));
  const edits = [...roles.edits.filter(isOutside), ...slotEdits(others), { ...span, text: `$${others.length + 1}` }];
  const answer = await engine.describe(applyEdits(text, edits).text);
  if (answer.ok) return typeOf(answer.parameterTypes.at(-1)!);
  const name = WANTED_FOR_TEXT.exec(answer.message)?.slice(1).find(Boolean);
  return name === undefined ? undefined : typeNamed({ engine, typeOf }, name);
}

export async function typeNamed({ engine, typeOf }: TypedEngine, name: string): Promise<PgType | undefined> {
  const answer = await engine.describe(`select $1::${name}`);
  return answer.ok ? typeOf(answer.parameterTypes[0]!) : undefined;
}

/** Never a domain, which could refuse the NULL that the conditional expression is there for. */
function widerType(inferred: PgType, wanted: PgType, { isComputedWith }: Conditional): string | undefined {
  const [from, to] = [elementName(inferred), elementName(wanted)];
  if (inferred.kind !== wanted.kind || !WIDER[from]?.includes(to)) return undefined;
  // A real sibling would win over numeric, and arithmetic on a real and an integer is in double precision.
  const needsDouble = from === "float4" || (to === "float4" && isComputedWith);
  return (needsDouble ? "float8" : to === "varchar" ? "text" : to) + (wanted.kind === "array" ? "[]" : "");
}

function elementName(type: PgType): string {
  if (type.kind === "array") return elementName(type.element);
  return type.kind === "scalar" && type.oid !== undefined ? type.name : "";
}
