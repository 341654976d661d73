import type { Span } from "../../model/location.js";
import { tokenAt } from "../../schema/script/tokens.js";
import { joinParameters } from "../../sql/parameters/find.js";
import type { Parser, Token } from "../../sql/parser.js";

const NUMBER = /0[xob][\da-f_]+|(?:\d[\d_]*\.?|\.\d)[\d_]*(?:e[+-]?\d+)?/;
const FRAGMENT = /\{\{[ \t]*[\p{ID_Continue}$.]*(?:\s*\}\})?|\{@link\w*(?:[^{}]*\}|[ \t]*[^\s{}]*)/u;
const OPERATOR = /::|(?:(?!--|\/\*)[-+*/<>=~!@#%^&|?])+/;
/** What the tokenizer of scripts would split, or take for psql's own syntax. */
const WHOLE = new RegExp(
  String.raw`(${NUMBER.source})|(\$\d+)|${FRAGMENT.source}|${OPERATOR.source}|--.*|[:\\]`,
  "iuy",
);

/** Splits any text, where PostgreSQL's scanner refuses a half-typed one. A splice or a link is one symbol. */
export function scanTolerantly(text: string, parser: Parser): { tokens: Token[]; comments: Span[] } {
  const tokens: Token[] = [];
  const comments: Span[] = [];
  const words = new Map<string, Token | undefined>();
  for (let start = 0, end; start < text.length; start = end) {
    WHOLE.lastIndex = start;
    const [whole, number, positional] = WHOLE.exec(text) ?? [];
    const found = whole ? undefined : tokenAt(text, start);
    end = found?.end ?? WHOLE.lastIndex;
    const token = { start, end, text: text.slice(start, end) };
    if (/^(--|\/\*)/.test(token.text)) comments.push(token);
    else if (found?.kind === "blank") continue;
    else if (number || found?.kind === "string") tokens.push({ ...token, kind: "constant" });
    else if (positional) tokens.push({ ...token, kind: "positional" });
    else if (/^[a-z_]+$/i.test(token.text)) {
      // PostgreSQL's scanner still says which words are keywords.
      if (!words.has(token.text)) words.set(token.text, parser.scan(token.text)?.[0]);
      tokens.push({ kind: "name", ...words.get(token.text), ...token });
    } else tokens.push({ ...token, kind: /^["\w\u0080-\uffff]/.test(token.text) ? "name" : "symbol" });
  }
  return { tokens: joinParameters(text, tokens), comments };
}
