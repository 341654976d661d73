import type { Node } from "libpg-query";
import type { Span } from "../../model/location.js";
import type { Expression, Join, Outline, Phrase } from "../../model/outline.js";
import { namedOutput } from "../columns/order.js";
import { limitSpan } from "../columns/spans.js";
import { spellPath } from "../identifiers.js";
import { keywordAt, lastOfRun, spanOf } from "../tokens.js";
import { as, conjuncts, each, nodesIn, strings } from "../tree.js";
import { hasUnknownColumns } from "../walk/item.js";
import { callsSetFunction } from "../walk/routines.js";
import type { Column, FromEntry } from "../walk/scope.js";
import type { WalkedStatement } from "../walk/statement.js";
import { usingPairs } from "../walk/using.js";
import { itemFinder, itemOf } from "./named-items.js";

/** The indexes of a first and a last token. */
type Run = readonly [number, number];

const PLAIN_CLAUSES = ["withClause", "targetList", "fromClause", "whereClause", "sortClause", "limitOption", "op"];
const LIMIT_CLAUSES = ["limitCount", "limitOffset"];

/** Outlines a SELECT that only joins, filters, sorts and limits. Sibling collections take three FROM items at least. */
export function outlineOf({ parser, statement, query, catalog, levels }: WalkedStatement): Outline | undefined {
  const { tree } = statement;
  const limit = limitSpan(statement);
  const tokens = statement.tokens.filter(({ start }) => !limit || start < limit.start);
  const clauses = limit ? [...PLAIN_CLAUSES, ...LIMIT_CLAUSES] : PLAIN_CLAUSES;
  const select = as("SelectStmt", tree);
  const source = query.selections[0]?.source;
  if (!select || !source || source.items.length < (limit ? 2 : 3) || source.entries?.length !== 1) return undefined;
  const chain = chainOf(source.entries[0]!);
  const computed = [select.targetList, select.sortClause];
  const calls = each(
    "FuncCall",
    nodesIn(computed, (node) => !("SubLink" in node)),
  );
  if (!chain || Object.keys(select).some((clause) => !clauses.includes(clause))) return undefined;
  if (calls.some(({ over }) => over) || callsSetFunction(computed, catalog)) return undefined;
  if (hasUnknownColumns(query.outputs) || query.selections[0]!.scope.grouping) return undefined;

  const word = (index: number): string => keywordAt(tokens, index) ?? tokens[index]?.text ?? "";
  const until = (first: number, stop: RegExp): number => lastOfRun(tokens, first, (index) => stop.test(word(index)));
  const span = ([first, last]: Run): Span => spanOf(tokens, first, last);
  const after = (previous: number, last: number): Span => ({ start: tokens[previous]!.end, end: tokens[last]!.end });
  const split = ([first, last]: Run, separator: RegExp): Run[] => {
    if (first > last) return [];
    const end = Math.min(last, until(first, separator));
    return [[first, end], ...split([end + 2, last], separator)];
  };
  const named = (column: Column): string => spellPath(parser, [...column.qualifier.slice(-1), column.name!]);
  const itemsIn = itemFinder(
    source,
    [...levels].filter(({ node }) => node !== tree),
  );

  const targets = each("ResTarget", select.targetList);
  const first = statement.tokenIndex(targets[0]?.location);
  const listEnd = lastOfRun(tokens, first, (index) => word(index) === "from" && word(index - 1) !== "distinct");
  const fromEnd = until(listEnd + 1, /^(where|order)$/);
  const whereEnd = select.whereClause ? until(fromEnd + 1, /^order$/) : fromEnd;
  const entries = split([first, listEnd], /^,$/);
  const parts = split([listEnd + 2, fromEnd], /^join$/);
  if (entries.length !== targets.length || parts.length !== chain.length) return undefined;

  const columns = query.outputs.map(({ column, entry, expression }): Expression => {
    if (column && !column.isRow) return { phrase: [named(column)], items: itemOf(column, source) };
    const [start, end] = entries[targets.indexOf(entry!)] ?? [first, first];
    const label = entry?.name === undefined ? 0 : word(end - 1) === "as" ? 2 : 1;
    return { phrase: [span([start, end - label])], items: itemsIn(expression) };
  });

  let previous = listEnd + 1;
  const joins = chain.map(({ node, join, source: visible }, index): Join => {
    let last = parts[index]![1];
    while (/^(left|outer|inner|cross)$/.test(word(last))) last--;
    const start = parts[index]![0];
    const end = Math.min(last, until(start, /^(on|using)$/));
    const { quals, usingClause, rarg, jointype } = as("JoinExpr", node) ?? {};
    const pairs = join
      ? usingPairs(strings(usingClause), join.left.source, join.right.source).filter((pair) => !!pair)
      : [];
    const equalities = pairs.map(([left, right]) => `${named(right)} = ${named(left)}`).join(" and ");
    const phrase = quals ? operand(quals, span([end + 2, last])) : [equalities || "true"];
    const isLateral = word(start) === "lateral" || (rarg && !("RangeVar" in rarg) && !("RangeSubselect" in rarg));
    const lateral = join && isLateral ? itemsIn(rarg, join.left.source).filter((item) => item < index) : [];
    const items = [...itemsIn(quals, visible), ...lateral, ...pairs.flatMap(([left]) => itemOf(left, source))];
    const whole = after(previous, last);
    previous = last;
    return { phrase, items, span: whole, source: span([start, end]), isOuter: !!join && jointype === "JOIN_LEFT" };
  });

  const terms = conjuncts(select.whereClause);
  const runs = split([fromEnd + 2, whereEnd], /^and$/);
  // BETWEEN, CASE and parentheses give an AND another meaning, so such a condition stays in one piece.
  const isSplit =
    runs.length === terms.length &&
    !runs.some((run) => split(run, /^(between|case)$/).length > 1 || word(run[0]) === "case");
  const where = (isSplit ? terms : [select.whereClause!]).map((term, index) => ({
    phrase: operand(term, span(isSplit ? runs[index]! : [fromEnd + 2, whereEnd])),
    items: itemsIn(term),
  }));

  const sortRuns = split([whereEnd + 3, tokens.length - 1], /^,$/);
  const orderBy = each("SortBy", select.sortClause).map(({ node }, index) => {
    const run = sortRuns[index]!;
    const output = columns[namedOutput(node!, query.outputs)];
    const direction = until(run[0], /^(asc|desc|nulls|using|,)$/);
    const term = output
      ? { ...output, phrase: [...output.phrase, after(direction, run[1])] }
      : { phrase: [span(run)], items: itemsIn(node) };
    return { ...term, span: span(run), isPosition: "A_Const" in node! };
  });

  return {
    tokens: statement.tokens.map(({ start, end }) => ({ start, end })),
    entries: entries.map((run, index) => ({
      span: span(run),
      columns: [...query.outputs.keys()].filter((column) => query.outputs[column]!.entry === targets[index]),
    })),
    ...{ columns, joins, where, whereSpan: after(fromEnd, whereEnd) },
    ...{ orderBy, orderSpan: after(whereEnd, tokens.length - 1) },
  };
}

/** The first item and each join after it, if all are inner or left joins of one item. */
function chainOf(entry: FromEntry): FromEntry[] | undefined {
  if (!entry.join) return [entry];
  const { jointype, isNatural, alias, join_using_alias } = as("JoinExpr", entry.node)!;
  const isPlain = (jointype === "JOIN_INNER" || jointype === "JOIN_LEFT") && !isNatural && !alias && !join_using_alias;
  const before = isPlain && !entry.join.right.join ? chainOf(entry.join.left) : undefined;
  return before && [...before, entry];
}

/** A condition as it can stand beside an AND. */
function operand(condition: Node, span: Span): Phrase {
  return as("BoolExpr", condition)?.boolop === "OR_EXPR" ? ["(", span, ")"] : [span];
}
