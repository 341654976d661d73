import type { Token } from "../parser.js";
import { isWord, lastOfPath, nesting, spanOf } from "../tokens.js";

const KEY_VALUE_FUNCTIONS = new Set(["json_object", "json_objectagg"]);
const RESERVED_OPERANDS = new Set(["end", "null", "true", "false"]);

/** The same tokens, with each `:name` or `:a.b.c` as one token of the kind `parameter`. */
export function joinParameters(text: string, plain: readonly Token[]): Token[] {
  const scanned = joinDollars(plain);
  const tokens: Token[] = [];
  // For each open bracket, whether SQL has a colon of its own there: a[lo:hi], json_object('k':v).
  const ownColons: boolean[] = [];
  let afterOperand = false;
  for (let index = 0; index < scanned.length; index++) {
    let token = scanned[index]!;
    const next = scanned[index + 1];
    if (token.text === ":" && isWord(next) && next.start === token.end && !(afterOperand && ownColons.at(-1))) {
      const last = lastOfPath(scanned, index + 1);
      const span = spanOf(scanned, index, last);
      token = { ...span, text: text.slice(span.start, span.end), kind: "parameter" };
      index = last;
    }
    if (nesting(token) > 0) ownColons.push(token.text === "[" || KEY_VALUE_FUNCTIONS.has(tokens.at(-1)?.keyword ?? ""));
    if (nesting(token) < 0) ownColons.pop();
    afterOperand = endsOperand(token, tokens.at(-1), afterOperand);
    tokens.push(token);
  }
  return tokens;
}

/** A name can start with `$` in TypeScript, but not in SQL, whose scanner splits it off. */
function joinDollars(scanned: readonly Token[]): Token[] {
  const tokens: Token[] = [];
  for (const token of scanned) {
    const previous = tokens.at(-1);
    if (previous?.text === "$" && previous.end === token.start && isWord(token)) {
      tokens.splice(-1, 1, { start: previous.start, end: token.end, text: `$${token.text}`, kind: "name" });
    } else tokens.push(token);
  }
  return tokens;
}

function endsOperand(token: Token, previous: Token | undefined, afterOperand: boolean): boolean {
  if (token.kind === "symbol") return nesting(token) < 0;
  if (token.keyword === undefined || previous?.text === ".") return true;
  if (token.kind === "reserved") return RESERVED_OPERANDS.has(token.keyword);
  // A keyword that can be a name is an operator where it follows an operand: `x between`, `'k' value`.
  return !afterOperand && token.keyword !== "between";
}
