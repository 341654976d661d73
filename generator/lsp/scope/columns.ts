import type { ListedColumn, ListedRelation, ListedRoutine, SchemaListing } from "../../model/listing.js";
import { armsOf, clausesOf } from "./clauses.js";
import { ctesOf, type FromItem, itemsOf } from "./items.js";
import { isComma, isQuery, lastName, nest, splitAt, type Term, tokensOf } from "./terms.js";

export interface ScopeColumn {
  readonly name: string;
  /** The column of a table or view that it passes on unchanged. */
  readonly origin?: { readonly relation: ListedRelation; readonly column: ListedColumn } | undefined;
}

function findIn<T extends ListedRelation | ListedRoutine>(path: readonly string[], all: readonly T[]): T | undefined {
  const [name, schema] = path.toReversed();
  return all.find((one) => one.name === name && (schema === undefined ? one.isVisible : one.schema === schema));
}

export function findRelation(path: readonly string[], { relations }: SchemaListing): ListedRelation | undefined {
  return findIn(path, relations);
}

/** The columns of a function that returns a table's rows, a TABLE, or several OUT parameters, if its overloads agree. */
function resultColumns(path: readonly string[], listing: SchemaListing): ScopeColumn[] {
  const results = (findIn(path, listing.routines)?.signatures ?? []).map((signature) => {
    const terms = nest(tokensOf(signature, -1), signature.length);
    const entries = (group: Term | undefined): Term[][] => splitAt(group?.terms ?? [], isComma);
    const last = terms.at(-1)!;
    if (terms.at(-2)?.word === "table") return entries(last).map(([name]) => lastName(name) ?? "");
    if (last.word === "record")
      return entries(terms[0]).flatMap(([mode, name]) => (mode?.word?.endsWith("out") ? (lastName(name) ?? "") : []));
    const relation = findRelation(
      last.path.map(({ name }) => name),
      listing,
    );
    return relation?.columns.map(({ name }) => name) ?? [];
  });
  return new Set(results.map(String)).size === 1 ? results[0]!.map((name) => ({ name })) : [];
}

export function columnsOf(
  { relation: path, routine, cte, query, columnNames }: FromItem,
  listing: SchemaListing,
): ScopeColumn[] {
  const relation = path && findRelation(path, listing);
  const own = cte
    ? columnsOf(cte, listing)
    : query
      ? outputOf(query.terms, query.ctes, listing)
      : routine
        ? resultColumns(routine, listing)
        : (relation?.columns.map((column) => ({ name: column.name, origin: { relation, column } })) ?? []);
  const renamed = columnNames.map((name, index) => ({ ...own[index], name }));
  return [...renamed, ...own.slice(renamed.length)];
}

/** The columns of a query's select list or RETURNING. One whose name the tokens do not tell has an empty name. */
export function outputOf(query: readonly Term[], outer: readonly FromItem[], listing: SchemaListing): ScopeColumn[] {
  const clauses = clausesOf(query);
  const ctes = ctesOf(clauses, outer);
  const arm = armsOf(clauses)[0]!;
  if (query[0]?.kind === "group") return outputOf(query[0].terms, outer, listing);
  const items = arm.flatMap((clause) => itemsOf(clause, ctes));
  const sources = items.map((item) => ({ alias: item.alias, columns: columnsOf(item, listing) }));
  const columnsBy = (alias: string | undefined): ScopeColumn[] =>
    sources.filter((source) => alias === undefined || source.alias === alias).flatMap(({ columns }) => columns);
  const list = arm.findLast(({ kind }) => kind === "select" || kind === "returning")?.terms;
  if (!list) return query[0]?.word === "table" ? columnsBy(undefined) : [];
  const quantifier = list[1]?.word === "on" ? 3 : list[0]?.word === "distinct" || list[0]?.word === "all" ? 1 : 0;
  return splitAt(list.slice(quantifier), isComma).flatMap((terms): ScopeColumn[] => {
    const [first] = terms;
    if (!first) return [];
    const qualifier = first.path.at(-2)?.name;
    if (first.text === "*" || lastName(first) === "*") return columnsBy(qualifier);
    const label = labelOf(terms);
    const value = terms.slice(0, label === undefined ? undefined : -1).filter(({ word }) => word !== "as");
    const same = value.length === 1 ? columnsBy(qualifier).find(({ name }) => name === lastName(first)) : undefined;
    const keepsName = value.length === 1 || value[1]?.text === "::" || (value[1]?.text === "(" && value.length === 2);
    const inner = first.kind === "group" && isQuery(first.terms) ? outputOf(first.terms, ctes, listing)[0] : undefined;
    return [{ name: label ?? (keepsName ? (lastName(first) ?? inner?.name ?? "") : ""), origin: same?.origin }];
  });
}

const BEFORE_OPERAND = new Set("and or not is like ilike zone collate over from".split(" "));

function labelOf(terms: readonly Term[]): string | undefined {
  const [previous, last] = [terms.at(-2), terms.at(-1)!];
  if (!previous || last.path.length !== 1 || last.word === "end") return undefined;
  const isOperand = previous.kind === "symbol" ? /^\d/.test(previous.text) : !BEFORE_OPERAND.has(previous.word ?? "");
  return isOperand ? lastName(last) : undefined;
}
