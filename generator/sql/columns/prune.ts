import type { Node, ResTarget, ReturningClause, SelectStmt } from "libpg-query";
import { applyEdits, type Edit } from "../edits.js";
import { loadParser } from "../parser.js";
import { parseSent } from "../sent.js";
import type { Statement } from "../statement.js";
import { spanOf } from "../tokens.js";
import { as, each } from "../tree.js";
import { isStar } from "../walk/select-list.js";
import { armsOf, termsOf } from "./label-facts.js";
import { entryTokens } from "./spans.js";

/** Takes result columns out of finished SQL. One stays unless every arm gives it as a plain reference. */
export async function pruneColumns(
  sql: string,
  unused: readonly number[],
): Promise<{ sql: string; dropped: readonly number[] }> {
  if (unused.length === 0) return { sql, dropped: [] };
  const statement = parseSent(await loadParser(), sql);
  const selects = armsOf(as("SelectStmt", statement.tree));
  const lists = entryLists(statement, selects);
  // A star that could not be spelled out hides which entry is which column.
  const dropped = lists.flat().some(isStar) ? [] : unused.filter((at) => lists.every((list) => isPlain(list[at]?.val)));
  const edits = [
    ...lists.flatMap((list) => entryEdits(statement, list, dropped)),
    ...selects.flatMap(termsOf).flatMap((term) => positionEdit(statement, term, dropped)),
  ];
  return { sql: applyEdits(sql, edits).text, dropped };
}

/** The select list of each arm, or the RETURNING list. */
function entryLists({ tree }: Statement, selects: readonly SelectStmt[]): ResTarget[][] {
  if (selects.length > 0) return selects.filter(({ larg }) => !larg).map((arm) => each("ResTarget", arm.targetList));
  const { returningClause } = Object.values(tree)[0] as { returningClause?: ReturningClause };
  return [each("ResTarget", returningClause?.exprs)];
}

/** A column or a field of one, which has no effect and holds no parameter. */
function isPlain(node: Node | undefined): boolean {
  const path = as("A_Indirection", node);
  if (!path) return as("ColumnRef", node) !== undefined;
  return path.indirection!.every((step) => "String" in step) && isPlain(path.arg);
}

function entryEdits(statement: Statement, list: readonly ResTarget[], dropped: readonly number[]): Edit[] {
  const { tokens, tokenIndex } = statement;
  const lastKept = list.findLastIndex((_, index) => !dropped.includes(index));
  const firstToken = (index: number): number => tokenIndex(list[index]!.location);
  const edits = dropped
    .filter((index) => index < lastKept)
    .map((index) => ({ start: tokens[firstToken(index)]!.start, end: tokens[firstToken(index + 1)]!.start, text: "" }));
  if (lastKept === list.length - 1) return edits;
  // The entries at the end go with the comma before them.
  const [, last] = entryTokens(statement, list.at(-1)!);
  const span = spanOf(tokens, firstToken(lastKept + 1) - 1, last);
  return [...edits, { ...span, text: /[\w"]/.test(statement.text[span.end] ?? "") ? " " : "" }];
}

/** `order by 3` must go on naming the same column. */
function positionEdit({ tokens, tokenIndex }: Statement, term: Node, dropped: readonly number[]): Edit[] {
  const { ival, location } = as("A_Const", term) ?? {};
  const position = ival?.ival ?? 0;
  const shift = dropped.filter((index) => index < position).length;
  if (shift === 0) return [];
  const first = tokenIndex(location);
  // The parser folds signs and brackets into the constant, as in `-(-3)`.
  const digits = tokens.findIndex(({ text }, index) => index >= first && /^\d/.test(text));
  return [{ ...spanOf(tokens, digits, digits), text: `${position - shift}` }];
}
