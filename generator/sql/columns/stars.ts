import type { ResTarget } from "libpg-query";
import type { Edit } from "../edits.js";
import { spellPath } from "../identifiers.js";
import type { Parser } from "../parser.js";
import type { Statement } from "../statement.js";
import { spanOf } from "../tokens.js";
import { as, each, nodesIn } from "../tree.js";
import { rangesNamed } from "../walk/resolve.js";
import type { Column, Output, Scope, Selection } from "../walk/scope.js";
import { isStar } from "../walk/select-list.js";
import { entryTokens, isWritten } from "./spans.js";

const LINE_WIDTH = 100;

/** An edit for each star of the selection that can be spelled out. */
export function expandStars(parser: Parser, statement: Statement, { outputs, scope }: Selection): Edit[] {
  // A column that has no entry may belong to any of the stars.
  if (outputs.some((output) => !output.entry)) return [];
  const stars = new Set(outputs.flatMap(({ entry }) => (entry && isStar(entry) ? [entry] : [])));
  return [...stars].flatMap((entry) => {
    const own = outputs.filter((output) => output.entry === entry);
    const references = own.map((output) => reference(parser, statement, output, scope));
    if (!references.every((text) => text !== undefined)) return [];
    if (!isWritten(entry)) return tableEdit(statement, entry, references);
    const span = spanOf(statement.tokens, ...entryTokens(statement, entry));
    return [{ ...span, text: wrap(references, statement.text, span.start) }];
  });
}

function reference(
  parser: Parser,
  statement: Statement,
  { name, column, entry }: Output,
  scope: Scope,
): string | undefined {
  if (name === undefined) return undefined;
  if (as("A_Indirection", entry?.val)) return fieldReference(parser, statement, entry!, name);
  const path = column && pathsOf(column, name).find((candidate) => namesOnly(column, candidate, scope));
  return path && spellPath(parser, path);
}

/** `(expression).name`. An expression with a parameter is left, since its text is rewritten too. */
function fieldReference(parser: Parser, statement: Statement, entry: ResTarget, name: string): string | undefined {
  if (each("ParamRef", nodesIn(entry)).length > 0) return undefined;
  const [first, last] = entryTokens(statement, entry);
  if (statement.tokens[last]!.text !== "*") return undefined;
  const { start, end } = spanOf(statement.tokens, first, last - 1);
  return statement.text.slice(start, end) + spellPath(parser, [name]);
}

/** The ways to name a column, best first. Only its bare name is sure to give a merged column its own type. */
function pathsOf({ qualifier, merged }: Column, name: string): string[][] {
  const qualified =
    qualifier.length > 0
      ? [
          [qualifier.at(-1)!, name],
          [...qualifier, name],
        ]
      : [];
  return merged ? [[name], ...qualified] : [...qualified, [name]];
}

function namesOnly(column: Column, path: readonly string[], scope: Scope | undefined): boolean {
  if (!scope) return false;
  const ranges = path.length > 1 ? rangesNamed(scope, path.slice(0, -1)) : [scope];
  if (ranges.length !== 1) return ranges.length === 0 && namesOnly(column, path, scope.parent);
  const matches = ranges[0]!.columns.filter(({ name }) => name === path.at(-1));
  // A column that only the server knows is in no range's list.
  return matches.length === 0 ? path.length > 1 : matches.length === 1 && matches[0]!.key === column.key;
}

function tableEdit(
  { tree, tokens, tokenIndex, text }: Statement,
  entry: ResTarget,
  references: readonly string[],
): Edit[] {
  const arms = [as("SelectStmt", tree)];
  for (const arm of arms) if (arm?.larg) arms.push(arm.larg, arm.rarg);
  const select = arms.find((arm) => as("ResTarget", arm?.targetList?.[0]) === entry);
  const table = tokenIndex(as("RangeVar", select?.fromClause?.[0])?.location);
  const span = spanOf(
    tokens,
    tokens.findLastIndex((token, index) => index < table && token.keyword === "table"),
  );
  return [{ ...span, text: `select ${wrap(references, text, span.start)} from` }];
}

/** A long list goes on over further lines, indented below the line that it starts on. */
function wrap(references: readonly string[], text: string, start: number): string {
  const line = text.slice(text.lastIndexOf("\n", start) + 1, start);
  const indent = `${/^[ \t]*/.exec(line)![0]}  `;
  let width = line.length;
  const parts = references.map((reference, index) => {
    const breaks = index > 0 && width + reference.length > LINE_WIDTH;
    width = (breaks ? indent.length : width) + reference.length + ", ".length;
    return index === 0 ? reference : breaks ? `\n${indent}${reference}` : ` ${reference}`;
  });
  return parts.join(",");
}
