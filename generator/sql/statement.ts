import type { Node, RawStmt } from "libpg-query";
import type { SqlProblem } from "../model/description.js";
import { type ParameterUse, written } from "../model/parameter-use.js";
import { applyEdits } from "./edits.js";
import { findInvisible } from "./invisible-characters.js";
import { byteOffsets } from "./offsets.js";
import { joinParameters } from "./parameters/find.js";
import { misplacedProblem } from "./parameters/misplaced.js";
import { foreignProblem } from "./parameters/other-syntaxes.js";
import type { Parser, SyntaxFault, Token } from "./parser.js";
import * as problems from "./problems.js";
import { indexAt, isWord, spanOf } from "./tokens.js";

/** One statement of the user's, parsed. */
export interface Statement {
  /** As written, but for its semicolons. */
  readonly text: string;
  readonly tokens: readonly Token[];
  readonly parameters: readonly ParameterUse[];
  /** Parameters of one path have one number here. */
  readonly tree: Node;
  /** The index of the token at a `location` of the tree. */
  tokenIndex(location: number | undefined): number;
}

interface Unparsed {
  readonly problem: SqlProblem;
  readonly parameters: readonly ParameterUse[];
}

export function parseStatement(parser: Parser, text: string): Statement | Unparsed {
  const scanned = parser.scan(text);
  if (!scanned) return { problem: lexicalProblem(parser, text), parameters: [] };
  const glued = scanned.find((token) => isWord(token) && findInvisible(token.text) >= 0);
  if (glued) return { problem: invisibleProblem(glued), parameters: [] };
  const tokens = joinParameters(text, scanned);
  const parameters = tokens
    .filter((token) => token.kind === "parameter")
    .map(({ text, start, end }) => ({ path: text.slice(1).split("."), span: { start, end } }));
  const positional = tokens.findIndex((token) => token.kind === "positional");
  if (positional >= 0) {
    return { problem: problems.positionalParameter(tokens[positional]!.text, spanOf(tokens, positional)), parameters };
  }

  const names = parameters.map(written);
  const draft = applyEdits(
    text,
    parameters.map(({ span }, index) => ({ ...span, text: `$${names.indexOf(names[index]!) + 1}` })),
  );
  const parsed = parser.parse(draft.text);
  if (!Array.isArray(parsed)) {
    const fault = { ...parsed, offset: draft.originalOffset(parsed.offset) };
    return { problem: syntaxProblem(text, fault, tokens, parameters), parameters };
  }
  const offsetOf = byteOffsets(draft.text);
  const tokenIndex = (location = 0): number => indexAt(tokens, draft.originalOffset(offsetOf(location)));
  const problem = kindProblem(parsed, tokens, tokenIndex);
  return problem
    ? { problem, parameters }
    : { ...withoutSemicolons(text, tokens), parameters, tree: parsed[0]!.stmt!, tokenIndex };
}

/** PostgreSQL takes a no-break space for a letter, and would blame something else, or take two words for a label. */
function invisibleProblem({ text, start }: Token): SqlProblem {
  const offset = start + findInvisible(text);
  return problems.syntaxError(`"${text}" is read as one name`, { start: offset, end: offset + 1 });
}

/** The scanner does not say where it stopped. The parser does, once whatever looks like a parameter is a value. */
function lexicalProblem(parser: Parser, text: string): SqlProblem {
  const masked = text.replace(/(?<![:\w\])]):\$?[\p{L}_][\p{L}\w.]*/gu, (parameter) => "$1".padEnd(parameter.length));
  const parsed = parser.parse(masked);
  const { message, offset } = Array.isArray(parsed) ? { message: "it has a malformed token", offset: 0 } : parsed;
  // What is left open is quoted to the end of the text.
  const brief = message.startsWith("trailing junk") ? message : message.replace(/ at or near .*/s, "");
  return problems.syntaxError(brief, { start: offset, end: offset + 1 });
}

function syntaxProblem(
  text: string,
  fault: SyntaxFault,
  tokens: readonly Token[],
  parameters: readonly ParameterUse[],
): SqlProblem {
  if (tokens.length === 0) return problems.emptyStatement();
  const foreign = foreignProblem(text, tokens, fault.offset);
  if (foreign) return foreign;
  const span = spanOf(tokens, indexAt(tokens, fault.offset));
  const parameter = parameters.find((use) => use.span.start === span.start && fault.offset < span.end);
  return parameter ? misplacedProblem(text, tokens, parameter) : problems.syntaxError(fault.message, span);
}

function kindProblem(
  [first, second]: readonly RawStmt[],
  tokens: readonly Token[],
  tokenIndex: Statement["tokenIndex"],
): SqlProblem | undefined {
  if (!first?.stmt) return problems.emptyStatement();
  if (second) return problems.severalStatements(spanOf(tokens, tokenIndex(second.stmt_location)));
  const span = spanOf(tokens, tokenIndex(first.stmt_location));
  if ("TransactionStmt" in first.stmt) return problems.transactionControl(span);
  return "CopyStmt" in first.stmt ? problems.copyStatement(span) : undefined;
}

function withoutSemicolons(text: string, tokens: readonly Token[]): Pick<Statement, "text" | "tokens"> {
  const first = tokens.findIndex((token) => token.text !== ";");
  const last = tokens.findLastIndex((token) => token.text !== ";");
  // What comes before keeps its length, so that offsets hold.
  const start = tokens[first - 1]?.end ?? 0;
  const kept = " ".repeat(start) + text.slice(start, tokens[last + 1]?.start);
  return { text: kept.replace(/(?<![ \t\r\n])[ \t\r\n]+$/, ""), tokens: tokens.slice(0, last + 1) };
}
