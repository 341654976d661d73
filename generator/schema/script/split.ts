import type { Span } from "../../model/location.js";
import { endOfLine } from "./quoting.js";
import { type Token, tokenAt } from "./tokens.js";

export interface Statement extends Span {
  readonly kind: "statement";
  /** Its first tokens outside parentheses, in lower case, each string as `'`: `copy public . film ( from stdin`. */
  readonly outline: string;
  /** The places that look like a psql variable. */
  readonly variables: readonly Span[];
}

/** One of psql's backslash commands. */
export interface Command extends Span {
  readonly kind: "command";
  readonly name: string;
  readonly argument: string;
}

const outlineLength = 24;

/** Cuts a script into statements and commands as psql does, from `start` on. The rows of a COPY are passed over. */
export function* split(text: string, start = 0): Generator<Statement | Command> {
  for (let at = start; at < text.length;) {
    const token = tokenAt(text, at);
    if (token.kind === "blank" || token.kind === "end") {
      at = token.end;
      continue;
    }
    const piece = token.kind === "command" ? readCommand(text, token) : readStatement(text, at);
    yield piece;
    at = isFollowedByRows(piece) ? endOfRows(text, piece.end) : piece.end;
  }
}

function readCommand(text: string, { start, end }: Token): Command {
  const [, name = "", argument = ""] = /^\\(!|\w*)(.*)/s.exec(text.slice(start, end))!;
  return { kind: "command", start, end, name, argument: argument.trim() };
}

function readStatement(text: string, start: number): Statement {
  const outline: string[] = [];
  const variables: Span[] = [];
  let [parentheses, blocks, end, previous] = [0, 0, start, ""];
  for (let at = start; at < text.length;) {
    const token = tokenAt(text, at);
    at = token.end;
    if (token.kind === "blank") continue;
    if (token.kind === "command" || (token.kind === "end" && parentheses === 0 && blocks === 0)) break;
    if (token.kind === "variable") variables.push(token);
    const word = token.kind === "string" ? "'" : text.slice(token.start, token.end).toLowerCase();
    if (parentheses === 0) {
      if (outline.length < outlineLength) outline.push(word);
      if (outline[0] === "create") blocks += blockChange(previous, word, blocks);
    }
    if (word === "(") parentheses++;
    if (word === ")" && parentheses > 0) parentheses--;
    [previous, end] = [word, token.end];
  }
  return { kind: "statement", start, end, outline: outline.join(" "), variables };
}

/** Semicolons do not count between BEGIN ATOMIC and its END, and a CASE in there has an END of its own. */
function blockChange(previous: string, word: string, blocks: number): number {
  if (previous === "begin" && word === "atomic") return 1;
  if (blocks === 0 || previous === "." || previous === "as") return 0;
  return word === "case" ? 1 : word === "end" ? -1 : 0;
}

function isFollowedByRows(piece: Statement | Command): boolean {
  if (piece.kind === "statement") return /^copy .* from stdin\b/.test(piece.outline);
  return piece.name === "copy" && /\bfrom\s+stdin\b/i.test(piece.argument);
}

function endOfRows(text: string, from: number): number {
  const endMark = /\n\\\.[ \t]*(?=\n|$)/g;
  endMark.lastIndex = endOfLine(text, from);
  return endMark.test(text) ? endMark.lastIndex : text.length;
}
