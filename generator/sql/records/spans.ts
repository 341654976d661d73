import type { Span } from "../../model/location.js";
import type { Statement } from "../statement.js";
import { lastOfRun, spanOf } from "../tokens.js";
import { as } from "../tree.js";
import type { RowSite } from "./trace.js";
import type { Node } from "libpg-query";

/** Of `c`, `c.*` or `shop.c.name`. */
export function referenceSpan({ tokens, tokenIndex }: Statement, node: Node): Span {
  const { location, fields = [] } = as("ColumnRef", node)!;
  const first = tokenIndex(location);
  return spanOf(tokens, first, first + 2 * (fields.length - 1));
}

/** The SQL of a whole row's alias. */
export function aliasOf(statement: Statement, { node }: RowSite): string {
  const { start, end } = referenceSpan(statement, node);
  return statement.text.slice(start, end).replace(/\s*\.\s*\*$/, "");
}

/** Of each argument of a row constructor. */
export function argumentSpans({ tokens, tokenIndex }: Statement, { node, fields }: RowSite): Span[] {
  const start = tokenIndex(as("RowExpr", node)!.location);
  let first = start + (tokens[start]!.keyword === "row" ? 2 : 1);
  return fields.map(() => {
    const last = lastOfRun(tokens, first, (index) => tokens[index]!.text === ",");
    const span = spanOf(tokens, first, last);
    first = last + 2;
    return span;
  });
}
