import type { Node } from "libpg-query";
import type { NeededCast } from "../model/description.js";
import type { Span } from "../model/location.js";
import { written } from "../model/parameter-use.js";
import { applyEdits } from "../sql/edits.js";
import { quote } from "../sql/identifiers.js";
import { operandsOf, tokenIndexOf, usesAmong } from "../sql/parameters/operands.js";
import type { Use } from "../sql/parameters/roles.js";
import type { Statement } from "../sql/statement.js";
import { indexAt } from "../sql/tokens.js";
import { as, nodesIn, strings } from "../sql/tree.js";
import { type TypedEngine, typeNamed } from "./describe-conditionals.js";
import { type Attempt, INDETERMINATE_TYPE, refusalOffset } from "./describe-parameters.js";
import type { Engine, Refusal } from "./engine.js";

/** A type for each parameter, by its text. */
type Casts = ReadonlyMap<string, string>;
type Cast = readonly [parameter: string, type: string];

const CONFLICTING_TYPES =
  /^operator does not exist: (.+?) [^\w\s"]+ (.+)$| is of type (.+?) but | must be type (.+?), | types (.+) and (.+) cannot be matched$/;
const UNTYPED = /\bunknown\b/;
const UNDEFINED_FUNCTION = "42883";
/** One of each kind that a function or an operator may want. The planner swaps it for the declared type's. */
const FIRST_GUESSES = ["text", "integer", "text[]", "timestamptz", "tstzrange"];
const NEAREST = 8;
const MOST_TRIED = 300;

/**
 * Casts with which the server accepts a statement that it has refused. `unnest(:ids)` has no type to go by, and in
 * `at > :t - interval '1 day'`, `:t` is taken for an interval.
 */
export async function neededCasts(
  schema: TypedEngine,
  statement: Statement,
  refused: Attempt<Refusal>,
): Promise<NeededCast[]> {
  const uses = refused.slots
    .flatMap((slot) => slot.uses)
    .filter((use) => use.role === "value" && use.typedBy !== "cast");
  const tried = new Set<string>();

  async function attemptCasts(casts: Casts): Promise<Attempt> {
    const added = uses
      .filter((use) => casts.has(written(use)))
      .map((use) => ({ start: use.span.end, end: use.span.end, text: `::${casts.get(written(use))} ` }));
    const sql = applyEdits(statement.text, [...refused.edits, ...added]);
    return { ...refused, sql, answer: await schema.engine.describe(sql.text) };
  }

  async function candidates(casts: Casts, attempt: Attempt<Refusal>): Promise<Cast[]> {
    const uncast = uses.filter((use) => !casts.has(written(use)));
    const [untyped] = await untypedOperands(schema.engine, statement, uncast, attempt);
    if (untyped) return FIRST_GUESSES.map((type) => [written(untyped), type]);
    const types = CONFLICTING_TYPES.exec(attempt.answer.message)?.slice(1).filter(Boolean) ?? [];
    const offset = refusalOffset(attempt, attempt.answer) ?? 0;
    const distance = ({ start, end }: Span): number => Math.max(start - offset - 1, offset - end);
    const nearest = uses.toSorted((a, b) => distance(a.span) - distance(b.span)).slice(0, NEAREST);
    // A guessed type is replaced by one that the server's error names, which is then not replaced again.
    const guessed = [...casts].filter(([, type]) => type === "text" || type === "text[]");
    return [
      ...guessed.flatMap(([name, guess]) => types.map((type): Cast => [name, guess.replace("text", () => type)])),
      ...nearest
        .filter((use) => uncast.includes(use))
        .flatMap((use) => types.map((type): Cast => [written(use), type])),
    ];
  }

  async function search(casts: Casts, attempt: Attempt<Refusal>): Promise<Casts | undefined> {
    const open: [Casts, Attempt<Refusal>][] = [];
    for (const cast of await candidates(casts, attempt)) {
      if (tried.size >= MOST_TRIED) return undefined;
      const more = new Map([...casts, cast]);
      const key = [...more].map(String).sort().join();
      if (tried.has(key)) continue;
      tried.add(key);
      const { answer, ...rest } = await attemptCasts(more);
      if (answer.ok || answer.code === INDETERMINATE_TYPE) return more;
      if (isProgress(attempt, { ...rest, answer })) open.push([more, { ...rest, answer }]);
    }
    for (const [more, next] of open) {
      const found = await search(more, next);
      if (found) return found;
    }
    return undefined;
  }

  // Where the statement has a further mistake, no casts are enough, and the declared types have to serve.
  const found = await search(new Map(), refused);
  const needing = found
    ? [...found.keys()].map((name) => uses.find((use) => written(use) === name)!)
    : refused.answer.code === UNDEFINED_FUNCTION
      ? []
      : await untypedOperands(schema.engine, statement, uses, refused);
  return Promise.all(
    needing.map(async (use) => {
      const type = found && (await typeNamed(schema, found.get(written(use))!));
      return { path: use.path, span: use.span, ...(type && { type }) };
    }),
  );
}

/** Whether a cast helped: the server's error is now at another place, or about another untyped operand. */
function isProgress(before: Attempt<Refusal>, after: Attempt<Refusal>): boolean {
  const { code, message } = after.answer;
  if (UNTYPED.test(message)) return code !== UNDEFINED_FUNCTION;
  const hasMoved = refusalOffset(before, before.answer) !== refusalOffset(after, after.answer);
  return CONFLICTING_TYPES.test(message) && (hasMoved || message !== before.answer.message);
}

/** The parameters of the call or operator that the server could not resolve for want of their types. */
async function untypedOperands(
  engine: Engine,
  statement: Statement,
  uses: readonly Use[],
  attempt: Attempt<Refusal>,
): Promise<Use[]> {
  const { message } = attempt.answer;
  if (!UNTYPED.test(message)) return [];
  const usesOf = (node: Node): Use[] => usesAmong(statement, uses, operandsOf(node));
  const nodes = nodesIn(statement.tree).filter((node) => usesOf(node).length > 0);
  const offset = refusalOffset(attempt, attempt.answer);
  if (offset !== undefined) {
    const index = indexAt(statement.tokens, offset);
    const at = nodes.find((node) => tokenIndexOf(statement, node) === index);
    return at ? usesOf(at) : uses.filter(({ span }) => span.start === offset);
  }
  // The server does not say which call is polymorphic, so each is tried alone; first those with the fewest typed
  // operands.
  const typed = (node: Node): number =>
    operandsOf(node).filter((one) => !("ParamRef" in one || "A_Const" in one)).length;
  for (const node of nodes.toSorted((a, b) => typed(a) - typed(b))) {
    const name = strings(as("FuncCall", node)?.funcname).map(quote).join(".");
    const alone =
      name &&
      (await engine.describe(
        `select ${name}(${operandsOf(node)
          .map(() => "null")
          .join()})`,
      ));
    if (alone && !alone.ok && alone.message === message) return usesOf(node);
  }
  return [];
}
