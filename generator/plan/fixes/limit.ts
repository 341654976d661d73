import { Closure } from "../../model/closure.js";
import { present, same, type Variable } from "../../model/dependencies.js";
import type { Fix } from "../../model/diagnostic.js";
import { SourceText } from "../checks/folding/siblings/source-text.js";
import type { Columns } from "../columns.js";

/** A subquery has no system columns, and no schema to put before its name. */
const NEEDS_TABLE = /\b(ctid|tableoid|[cx]m(in|ax))\b|(?<![:.\w"])[\w"]+\.[\w"]+\.[\w"*]/i;

/** Moves the LIMIT into a subquery on the first FROM item, where that item alone decides the roots and their order. */
export function limitFixes(key: readonly number[], columns: Columns): Fix[] {
  const { dependencies, fromItems, orderBy, limit } = columns.description;
  const { outline, itemRows, items } = dependencies;
  const { text } = columns.sql;
  if (!outline || !limit || !fromItems[0]!.isTable || NEEDS_TABLE.test(text)) return [];
  const isOfRoot = (read: readonly number[] | undefined): boolean => read?.every((item) => item === 0) === true;
  const identify = (variables: readonly Variable[]): boolean =>
    new Closure(dependencies, [present(items[0]!), ...variables.map(same)], { proven: true }).determines(
      ...itemRows[0]!,
    );
  const keyVariables = key.map((index) => columns.variableAt(index));
  const isRootKey = key.every((index) => columns.at(index).items.includes(0)) && identify(keyVariables);
  if (!isRootKey || !outline.where.every((term) => isOfRoot(term.items))) return [];

  const other = outline.orderBy.findIndex((term, index) => !isOfRoot(term.items) || !isOfRoot(orderBy[index]?.items));
  if (other >= 0 && !identify(dependencies.orderBy.slice(0, other))) return [];
  const order = other < 0 ? outline.orderBy : outline.orderBy.slice(0, other);

  // An inner join drops the roots that have no match, so the subquery must not count them.
  const inner = [...outline.joins.entries()].filter(([item, { isOuter }]) => item > 0 && !isOuter);
  const isDirect = inner.every(
    ([item, join]) => fromItems[item]!.isTable && join.items.every((read) => read === 0 || read === item),
  );
  const { source } = outline.joins[0]!;
  const alias = outline.tokens.find(({ end }) => end === source.end)!;
  if (!isDirect || /[)*]/.test(text[alias.start]!)) return [];

  const written = new SourceText(columns, outline);
  const conditions = [
    ...outline.where.map(({ phrase }) => written.spell(phrase)),
    ...inner.map(([, join]) => written.spell(["exists (select from ", join.source, " where ", ...join.phrase, ")"])),
  ];
  const where = conditions.length > 0 ? ` where ${conditions.join(" and ")}` : "";
  const sort = order.length > 0 ? ` order by ${order.map(({ phrase }) => written.spell(phrase)).join(", ")}` : "";
  const edits = written.sourceEdits([
    { ...source, text: written.spell(["(select * from ", source, where, sort, " ", limit, ") ", alias]) },
    ...(outline.where.length > 0 ? [{ ...outline.whereSpan, text: "" }] : []),
    { start: outline.orderSpan.end, end: limit.end, text: "" },
  ]);
  return edits ? [{ title: `Limit ${fromItems[0]!.table} in a subquery`, edits }] : [];
}
