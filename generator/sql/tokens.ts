import type { Span } from "../model/location.js";
import type { Token } from "./parser.js";

/** By how much the token changes the depth of parentheses and brackets. */
export function nesting({ text }: Token): number {
  return text === "(" || text === "[" ? 1 : text === ")" || text === "]" ? -1 : 0;
}

/** A keyword or an identifier without quotes. */
export function isWord(token: Token | undefined): token is Token {
  return (token?.kind === "name" || token?.kind === "reserved") && !token.text.endsWith('"');
}

/** The token's keyword, unless its place makes it a name: `t.order`, `as limit`. */
export function keywordAt(tokens: readonly Token[], index: number): string | undefined {
  const previous = tokens[index - 1];
  return previous?.text === "." || previous?.keyword === "as" ? undefined : tokens[index]?.keyword;
}

/** The index of the last token of a run, which ends with its enclosing bracket or before a `stop` at its own depth. */
export function lastOfRun(tokens: readonly Token[], first: number, stop: (index: number) => boolean): number {
  let depth = 0;
  for (let index = first; index < tokens.length; index++) {
    if (depth === 0 && index > first && stop(index)) return index - 1;
    depth += nesting(tokens[index]!);
    if (depth < 0) return index - 1;
  }
  return tokens.length - 1;
}

export function spanOf(tokens: readonly Token[], first: number, last: number = first): Span {
  return { start: tokens[first]!.start, end: tokens[last]!.end };
}

/** The index of the token that holds the offset, else of the next one, else of the last. */
export function indexAt(tokens: readonly Token[], offset: number): number {
  let [low, high] = [0, tokens.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (tokens[middle]!.end <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index of the last word of the `a.b.c` that starts at `first`. */
export function lastOfPath(tokens: readonly Token[], first: number): number {
  let last = first;
  const touches = (index: number): boolean => tokens[index]!.start === tokens[index - 1]!.end;
  while (tokens[last + 1]?.text === "." && isWord(tokens[last + 2]) && touches(last + 1) && touches(last + 2))
    last += 2;
  return last;
}
