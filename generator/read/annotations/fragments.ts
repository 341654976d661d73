import { ts } from "ts-morph";
import { locate, type Location, type SqlText } from "../../model/location.js";
import { fragmentIsNotText } from "../problems/annotations.js";
import { fail } from "../problems/problem.js";
import type { Evaluator } from "./constants.js";
import type { Expression } from "./expression.js";
import { outsideQuotes } from "./sql-quotes.js";
import { concatenate, shared, slice, verbatim } from "./sql-text.js";

/** SQL as a doc comment has it, with its links still in it. */
export interface CommentSql {
  readonly text: SqlText;
  /** Where the names of its links are looked up. */
  readonly scope: ts.Node;
}

const findLinks = outsideQuotes(String.raw`(?<opening>\{@link(?:code|plain)?\s+)(?<name>[^\s|\}]+)[^\}]*\}`);
const findFinalComment = outsideQuotes("--.*$");

/** Puts the constant string that each link names in the link's place. */
export function withFragments({ text: sql, scope }: CommentSql, evaluator: Evaluator, subject: string): SqlText {
  const parts: SqlText[] = [];
  let from = 0;
  for (const { 0: link, index, groups } of findLinks(sql.text)) {
    const { opening, name } = groups as { opening: string; name: string };
    const start = index + opening.length;
    const at = locate(sql, { start, end: start + name.length });
    const expression = parseName(name, at, scope);
    const constant = expression && evaluator.evaluate(expression);
    const fragment = constant?.kind === "string" ? constant.value : fail(fragmentIsNotText(at, subject, name));
    // A comment that ends the fragment would swallow the rest of the statement's line.
    const lineEnd = findFinalComment(fragment.text).length > 0 ? "\n" : "";
    parts.push(slice(sql, from, index), shared(fragment), verbatim(lineEnd, at.file, at.end));
    from = index + link.length;
  }
  return concatenate([...parts, slice(sql, from)]);
}

function parseName(name: string, at: Location, scope: ts.Node): Expression | undefined {
  const [statement, more] = ts.createSourceFile("link.ts", name, ts.ScriptTarget.Latest, true).statements;
  const isWhole = statement && !more && ts.isExpressionStatement(statement) && statement.end === name.length;
  return isWhole ? { node: statement.expression, scope, shift: at.start } : undefined;
}
