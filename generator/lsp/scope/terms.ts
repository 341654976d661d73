// PostgreSQL's own scanner gives up on an open quote, and its parser on most of what is being typed.
import type { Span } from "../../model/location.js";
import { tokenAt } from "../../schema/script/tokens.js";
import { nameOf } from "../../sql/identifiers.js";

/** A token, a dotted name, or a pair of brackets with what they hold. */
export interface Term extends Span {
  /** A `fragment` is a `{{splice}}` or a `{@link}`. */
  readonly kind: "name" | "parameter" | "fragment" | "string" | "comment" | "symbol" | "group";
  /** Of a group, only its opening bracket. */
  readonly text: string;
  /** The parts of a name. The last is empty after a final dot. */
  readonly path: readonly Part[];
  /** A lone word without quotes, in lower case, unless it is being typed. */
  readonly word?: string;
  /** What a group holds. Its span is that of the inside. */
  readonly terms: readonly Term[];
}

export interface Part extends Span {
  readonly name: string;
}

const WORD = /^[\p{L}_"]/u;
const PARAMETER = /:(?![:=])[\p{ID_Continue}$.]*/uy;
const FRAGMENT = /\{\{\s*[\p{ID_Continue}$.]*(\s*\}\}?)?|\{@\w*[^{}\n]*\}?/uy;
const QUERY_STARTS = new Set(["select", "with", "values", "table", "insert", "update", "delete", "merge"]);
const CALLS_WITH_FROM = new Set(["extract", "substring", "trim", "overlay"]);

/** The tokens of any text, with comments. An open `"` ends at the cursor if that is in it. */
export function tokensOf(text: string, cursor: number): Term[] {
  const hasOpenQuote = text.split('"').length % 2 === 0;
  const tokens: Term[] = [];
  const endOf = (pattern: RegExp, at: number): number | undefined => {
    pattern.lastIndex = at;
    return pattern.test(text) ? pattern.lastIndex : undefined;
  };

  function partAt(start: number): Part | undefined {
    if (!WORD.test(text.slice(start, start + 2))) return undefined;
    let { end } = tokenAt(text, start);
    if (text[start] === '"' && hasOpenQuote) {
      if (start < cursor && (cursor < end || text[end - 1] !== '"')) end = Math.min(cursor, end);
      else if (text[end - 1] !== '"') end = endOf(/"[\w$.]*/y, start)!;
    }
    const written = text.slice(start, end);
    const closed = written.startsWith('"') && written.split('"').length % 2 === 0 ? `${written}"` : written;
    return { start, end, name: nameOf({ start, end, text: closed, kind: "name" }) };
  }

  function pathAt(start: number): Part[] {
    const part = partAt(start);
    if (part) return text[part.end] === "." ? [part, ...pathAt(part.end + 1)] : [part];
    return [text[start] === "*" ? { start, end: start + 1, name: "*" } : { start, end: start, name: "" }];
  }

  for (let start = 0; start < text.length;) {
    const add = (kind: Term["kind"], end: number, more?: Partial<Term>): number => {
      tokens.push({ kind, start, end, text: text.slice(start, end), path: [], terms: [], ...more });
      return end;
    };
    const { kind, end } = tokenAt(text, start);
    const [parameter, fragment] = [endOf(PARAMETER, start), endOf(FRAGMENT, start)];
    if (parameter) start = add("parameter", parameter);
    else if (fragment) start = add("fragment", fragment);
    else if (endOf(/--|\/\*/y, start)) start = add("comment", end);
    else if (kind === "blank") start = end;
    else if (kind === "string") start = add("string", end);
    else if (partAt(start)) {
      const path = pathAt(start);
      const last = path.at(-1)!.end;
      const isWord = path.length === 1 && text[start] !== '"' && !(start < cursor && cursor <= last);
      start = add("name", last, { path, ...(isWord && { word: path[0]!.name }) });
    } else start = add("symbol", kind === "command" ? start + 1 : end);
  }
  return tokens;
}

/** Gathers what stands in brackets. A bracket left open ends at its query's FROM, or with the text. */
export function nest(tokens: readonly Term[], length: number): Term[] {
  let index = 0;

  function read(caller: Term | undefined, depth: number): { terms: Term[]; end: number } {
    const terms: Term[] = [];
    for (let token = tokens[index]; token; token = tokens[index]) {
      const previous = terms.at(-1);
      const isFrom = token.word === "from" && previous?.word !== "distinct";
      if (depth > 0 && isFrom && !isQuery(terms) && !CALLS_WITH_FROM.has(caller?.word ?? ""))
        return { terms, end: token.start };
      index++;
      if (token.text === "(" || token.text === "[")
        terms.push({ ...token, kind: "group", start: token.end, ...read(previous, depth + 1) });
      else if (token.text === ")" || token.text === "]") {
        if (depth > 0) return { terms, end: token.start };
      } else if (token.kind !== "comment") terms.push(token);
    }
    return { terms, end: length };
  }

  return read(undefined, 0).terms;
}

export function isQuery([first, second]: readonly Term[]): boolean {
  if (first?.kind === "group") return isQuery(first.terms) && (!second || isSetOperator(second));
  return QUERY_STARTS.has(first?.word ?? "");
}

export function isSetOperator({ word }: Term): boolean {
  return word === "union" || word === "intersect" || word === "except";
}

export function splitAt(terms: readonly Term[], isSeparator: (term: Term) => boolean): Term[][] {
  const runs: Term[][] = [[]];
  for (const term of terms) {
    if (isSeparator(term)) runs.push([]);
    else runs.at(-1)!.push(term);
  }
  return runs;
}

export const isComma = ({ text }: Term): boolean => text === ",";

export const lastName = (term: Term | undefined): string | undefined => term?.path.at(-1)?.name;
