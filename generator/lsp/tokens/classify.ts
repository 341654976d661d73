import type { Token } from "../../sql/parser.js";
import { nesting } from "../../sql/tokens.js";
import { actsAsKeyword } from "./keywords.js";

/** The protocol's standard types, which themes colour with no set-up. */
export const TOKEN_TYPES = [
  "keyword",
  "string",
  "number",
  "operator",
  "comment",
  "function",
  "parameter",
  "macro",
  "namespace",
  "class",
  "type",
  "property",
  "variable",
] as const;

export type TokenType = (typeof TOKEN_TYPES)[number];

/** What is known inside one pair of brackets. */
interface Level {
  /** The keyword before the opening bracket. */
  readonly opener?: string | undefined;
  /** The keyword that began the clause. None in `extract(year from …)`, whose FROM names no table. */
  clause?: string;
}

const STATEMENTS = new Set(["with", "select", "insert", "update", "delete", "merge", "truncate"]);
const CLAUSES = new Set(["from", "where", "group", "having", "window", "order", "set", "returning", "conflict", "for"]);
const BEFORE_TABLE = new Set(["join", "into", "update", "table", "truncate", "using", "only", "recursive"]);
const NOT_OPERANDS = new Set<TokenType | undefined>(["keyword", "operator", "macro", undefined]);

/** Each token's type, told from its neighbours so that the statement need not parse. Punctuation has none. */
export function classify(tokens: readonly Token[]): (TokenType | undefined)[] {
  const types: (TokenType | undefined)[] = [];
  const levels: Level[] = [{}];
  const keywordAt = (index: number): string => (types[index] === "keyword" ? tokens[index]!.keyword! : "");

  function startsTable(index: number, { clause }: Level): boolean {
    const before = keywordAt(index - 1);
    if (tokens[index - 1]?.text === ",") return clause === "from" || clause === "with";
    if (before === "from") return clause === "from" && keywordAt(index - 2) !== "distinct";
    return BEFORE_TABLE.has(before) || (before === "with" && clause === "with");
  }

  function typeOfWord(index: number, level: Level): TokenType {
    const [previous, next] = [tokens[index - 1]?.text, tokens[index + 1]?.text];
    const isAfterAs = keywordAt(index - 1) === "as";
    const isInSchema = previous === "." && types[index - 2] === "namespace";
    const first = isInSchema ? index - 2 : index;
    if (tokens[first - 1]?.text === "::" || (keywordAt(first - 1) === "as" && level.opener === "cast"))
      return next === "." ? "namespace" : "type";
    const isAfterOperand = previous === ")" || previous === "]" || !NOT_OPERANDS.has(types[index - 1]);
    const isSideCall = next === "(" && /^(left|right)$/i.test(tokens[index]!.text);
    if (!isSideCall && actsAsKeyword(tokens, index, isAfterOperand)) return "keyword";
    if (startsTable(first, level)) {
      if (next === ".") return "namespace";
      return next === "(" && level.clause === "from" ? "function" : "class";
    }
    const namesTable = level.clause === "from" || types[index - 2] === "class" || types[index - 1] === "class";
    if (namesTable && (isAfterAs || isAfterOperand)) return "variable";
    return next === "(" ? "function" : next === "." ? "variable" : "property";
  }

  for (const [index, token] of tokens.entries()) {
    const level = levels.at(-1)!;
    types.push(token.kind === "name" || token.kind === "reserved" ? typeOfWord(index, level) : typeOfOther(token));
    const keyword = keywordAt(index);
    if (keyword === "with" ? !level.clause : STATEMENTS.has(keyword)) level.clause = keyword;
    else if (level.clause && CLAUSES.has(keyword) && keywordAt(index - 1) !== "distinct") level.clause = keyword;
    if (nesting(token) > 0) levels.push({ opener: tokens[index - 1]?.keyword });
    else if (nesting(token) < 0 && levels.length > 1) levels.pop();
  }
  return types;
}

function typeOfOther({ kind, text }: Token): TokenType | undefined {
  if (kind === "parameter" || kind === "positional") return "parameter";
  if (kind === "constant") return /^[\d.]/.test(text) ? "number" : "string";
  if (/^\{[{@]/.test(text)) return "macro";
  return /^[()[\]{},;.]$/.test(text) ? undefined : "operator";
}
