// PostgreSQL's own scanner cannot serve here: it knows neither psql's commands nor COPY data, and a run that is
// answered from the cache should not have to load it.
import type { Span } from "../../model/location.js";
import { endOfComment, endOfEscaped, endOfQuoted } from "./quoting.js";

export interface Token extends Span {
  /** `end` closes a statement, `variable` may be one of psql's, and `blank` is white space or a comment. */
  readonly kind: "blank" | "end" | "command" | "variable" | "string" | "other";
}

const letter = "A-Za-z_\\u0080-\\uffff";
const opening = new RegExp(
  [
    String.raw`(--> ?statement-breakpoint|-- ?\+(?:goose|migrate) Statement(?:Begin|End)|\\?;)`,
    String.raw`([ \t\n\f\v]+|--[^\n]*|\\\\)`,
    String.raw`(\\(?:!|copy\b)[^\n]*|\\(?:'[^'\n]*'|[^\\\n])*)`,
    String.raw`(:(?:\w+|'\w+'|"\w+"))`,
    String.raw`/\*|[eE]'|\$(?:[${letter}][${letter}\d]*)?\$|[${letter}][${letter}\d$]*|\d+|::|[^]`,
  ].join("|"),
  "y",
);

export function tokenAt(text: string, start: number): Token {
  opening.lastIndex = start;
  const [opener, closer, blank, command, variable] = opening.exec(text)!;
  const end = opening.lastIndex;
  if (closer) return { kind: "end", start, end };
  if (blank) return { kind: "blank", start, end };
  if (command) return { kind: "command", start, end };
  if (variable) return { kind: "variable", start, end };
  if (opener === "/*") {
    const commentEnd = endOfComment(text, end);
    return { kind: commentEnd === undefined ? "string" : "blank", start, end: commentEnd ?? text.length };
  }
  if (opener === '"') return { kind: "other", start, end: endOfQuoted(text, end, opener) };
  if (opener === "e'" || opener === "E'") return { kind: "string", start, end: endOfEscaped(text, end) };
  if (opener === "'" || (opener[0] === "$" && opener.length > 1)) {
    return { kind: "string", start, end: endOfQuoted(text, end, opener) };
  }
  return { kind: "other", start, end };
}

/** With a space for each string and comment. */
export function withoutStrings(sql: string): string {
  let code = "";
  for (let at = 0; at < sql.length;) {
    const { kind, end } = tokenAt(sql, at);
    code += kind === "string" || kind === "blank" ? " " : sql.slice(at, end);
    at = end;
  }
  return code;
}
