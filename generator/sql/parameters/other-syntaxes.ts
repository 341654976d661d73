import type { SqlProblem } from "../../model/description.js";
import type { Token } from "../parser.js";
import { foreignParameter } from "../problems.js";
import { indexAt } from "../tokens.js";
import { PATH } from "./quoted.js";

const NAME = `(${PATH})`;

const FORMS = new RegExp(
  [
    String.raw`\bsqlc\.(?:n?arg|slice)\(\s*['"]?${NAME}['"]?\s*\)`,
    String.raw`(?:[$#]|(?<!\{))\{\s*${NAME}\s*(?:,[^{}]*)?\}`,
    String.raw`\$[(<[/]${NAME}[)>\]/]`,
    String.raw`(?<![\p{L}\w$])\$${NAME}`,
    String.raw`(?<![<@^])@${NAME}`,
    String.raw`%\(${NAME}\)s`,
    String.raw`(?<!:):${NAME}!(?![=~])`,
    String.raw`(?<!:):'${NAME}'`,
    String.raw`(?<![\p{L}\w])<${NAME}>`,
    // Without a name. An operand follows the operators ? and %, and none follows these.
    String.raw`(?<=(?:[=<>(,|+*-]|\b(?:i?like|limit|offset|and|or|between|in|when|then|else|select))\s*)(?:\?\d*|%s\b)(?![|&#-])`,
  ].join("|"),
  "giu",
);

/** The problem to report in place of PostgreSQL's, if another tool's parameter stands where it stopped. */
export function foreignProblem(text: string, tokens: readonly Token[], offset: number): SqlProblem | undefined {
  const fault = indexAt(tokens, offset);
  for (const match of text.matchAll(FORMS)) {
    const span = { start: match.index, end: match.index + match[0].length };
    const first = indexAt(tokens, span.start);
    const isQuoted = tokens[first]!.kind === "constant" || tokens[first]!.text.startsWith('"');
    if (isQuoted || tokens[first]!.start > span.start) continue;
    // The parser takes a trailing symbol for an operator, and stops at what follows it.
    const last = indexAt(tokens, span.end - 1) + (/[?!>]$/.test(match[0]) ? 1 : 0);
    if (first <= fault && fault <= last) return foreignParameter(match[0], match.slice(1).find(Boolean), span);
  }
  return undefined;
}
