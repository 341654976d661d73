import type { ResTarget } from "libpg-query";
import type { Span } from "../../model/location.js";
import type { Statement } from "../statement.js";
import { keywordAt, lastOfRun, nesting, spanOf } from "../tokens.js";
import { as } from "../tree.js";

const CLAUSES = new Set(
  "from into where group having window order limit offset fetch for union intersect except".split(" "),
);
/** Before these, such a keyword is part of an expression: `is distinct from`, `within group`, `collation for`. */
const IN_EXPRESSION = new Set(["distinct from", "within group", "collation for"]);
const LIMITS = new Set(["limit", "offset", "fetch"]);

/** The indexes of the first and last token of a select-list entry, which the tree does not give. */
export function entryTokens({ tokens, tokenIndex }: Statement, entry: ResTarget): [number, number] {
  const first = tokenIndex(entry.location);
  const last = lastOfRun(tokens, first, (index) => {
    const keyword = keywordAt(tokens, index) ?? "";
    return (
      tokens[index]!.text === "," ||
      (CLAUSES.has(keyword) && !IN_EXPRESSION.has(`${keywordAt(tokens, index - 1)} ${keyword}`))
    );
  });
  return [first, last];
}

/** `TABLE x` has a star that is written nowhere. */
export function isWritten(entry: ResTarget | undefined): entry is ResTarget {
  return entry !== undefined && entry.location !== -1;
}

export function entrySpan(statement: Statement, entry: ResTarget | undefined): Span {
  const { tokens } = statement;
  return isWritten(entry) ? spanOf(tokens, ...entryTokens(statement, entry)) : spanOf(tokens, 0, tokens.length - 1);
}

/** An entry's text without its label, on one line. */
export function expressionText(statement: Statement, entry: ResTarget): string {
  const { tokens, text } = statement;
  const [first, last] = entryTokens(statement, entry);
  const label = entry.name === undefined ? 0 : tokens[last - 1]?.keyword === "as" ? 2 : 1;
  const { start, end } = spanOf(tokens, first, Math.max(first, last - label));
  return text.slice(start, end).replace(/\s+/g, " ");
}

export function limitSpan({ tree, tokens }: Statement): Span | undefined {
  const { limitCount, limitOffset } = as("SelectStmt", tree) ?? {};
  if (![limitCount, limitOffset].some((limit) => limit && !as("A_Const", limit)?.isnull)) return undefined;
  // The outermost clause is the last one at the least depth.
  let [depth, least, first, closed] = [0, Infinity, 0, true];
  tokens.forEach((token, index) => {
    depth += nesting(token);
    closed ||= depth < least;
    const starts = depth < least || (depth === least && closed);
    if (starts && LIMITS.has(keywordAt(tokens, index) ?? "")) [least, first, closed] = [depth, index, false];
  });
  return spanOf(
    tokens,
    first,
    lastOfRun(tokens, first, (index) => keywordAt(tokens, index) === "for"),
  );
}
