import type { ListedRelation, ListedRoutine, SchemaListing } from "../../model/listing.js";
import type { Span } from "../../model/location.js";
import { spellPath } from "../../sql/identifiers.js";
import type { Parser } from "../../sql/parser.js";
import { armsOf, clausesOf } from "../scope/clauses.js";
import { columnsOf, findRelation, type ScopeColumn } from "../scope/columns.js";
import { itemNamed, type Scope, scopeAt } from "../scope/index.js";
import { ctesOf, type FromItem, itemsOf } from "../scope/items.js";
import { isComma, lastName, type Part, splitAt, type Term, tokensOf } from "../scope/terms.js";

export interface ColumnSubject {
  readonly kind: "column";
  readonly term: Term;
  readonly scope: Scope;
  /** Several for a USING column, none if the tokens do not tell. */
  readonly sources: readonly { readonly item: FromItem; readonly column: ScopeColumn }[];
}

/** What a name in a statement stands for. */
export type Subject = { readonly span: Span } & (
  | ColumnSubject
  | { readonly kind: "parameter"; readonly term: Term }
  | { readonly kind: "label"; readonly term: Term }
  | { readonly kind: "star"; readonly term: Term; readonly items: readonly FromItem[] }
  | { readonly kind: "item"; readonly item: FromItem }
  | { readonly kind: "relation"; readonly relation: ListedRelation }
  /** COALESCE and the like are syntax, and have no routine. */
  | { readonly kind: "call"; readonly term: Term; readonly routine: ListedRoutine | undefined }
);

const BEFORE_OPERAND = new Set("and or not is like ilike zone collate over from distinct all escape to".split(" "));

/** A parameter's `span` is that of its path. */
export function subjectAt(text: string, offset: number, listing: SchemaListing, parser: Parser): Subject | undefined {
  const term = tokensOf(text, -1).findLast(
    (one) => one.start <= offset && offset <= one.end && (one.kind !== "symbol" || one.text === "*"),
  );
  if (!term) return undefined;
  const [, opening, path] = /^(:|\{\{\s*)([^\s}]+)/.exec(term.text) ?? [];
  if (opening && path) {
    const start = term.start + opening.length;
    return { kind: "parameter", term, span: { start, end: start + path.length } };
  }
  const part = term.text === "*" ? { ...term, name: "*" } : term.path.find(({ end }) => offset <= end);
  if (!part?.name || /::\s*$/.test(text.slice(0, term.start))) return undefined;
  const scope = scopeAt(text, term.start);
  const { clause, groups, levels } = scope;
  const siblings = groups.at(-1)?.terms ?? clause.terms;
  const index = siblings.findIndex(({ start, kind }) => start === term.start && kind !== "group");
  if (index < 0) return undefined;
  const [previous, next] = [siblings[index - 1], siblings[index + 1]];
  if (previous?.text === ".") return undefined;
  const isInList = groups.length === 0 && (clause.kind === "select" || clause.kind === "returning");
  const endsEntry = !next || isComma(next);
  const isLast = term.path.length < 2 || part === term.path.at(-1);

  if (isInList && endsEntry && term.path.length === 1 && term.word !== "end" && precedesLabel(siblings, index - 1))
    return { kind: "label", term, span: part };
  if (previous?.word === "as" && groups.length > 0) return undefined;
  if (next?.text === "(" && clause.kind !== "target" && clause.kind !== "with") {
    const [name, schema] = term.path.map((one) => one.name).reverse();
    const routine = listing.routines.find(
      (one) => one.name === name && (schema ? one.schema === schema : one.isVisible),
    );
    if (routine || clause.kind !== "from") return isLast ? { kind: "call", term, routine, span: part } : undefined;
  }
  if (groups.length === 0 && ["from", "target", "with"].includes(clause.kind))
    return declared(term, part, scope, listing);
  if (term.word !== undefined && spellPath(parser, [term.word]) !== term.word) return undefined;

  const qualifier = term.path.at(-2);
  const named = qualifier && itemNamed(qualifier.name, scope);
  if (!isLast) return named && part === qualifier ? { kind: "item", item: named, span: part } : undefined;
  const visible = qualifier ? [named ? [named] : []] : levels;
  if (part.name === "*")
    return isInList && endsEntry ? { kind: "star", term, items: visible[0]!, span: part } : undefined;

  const output = !qualifier && sortedOutput(term, scope);
  const meant = output && subjectAt(text, output.start, listing, parser);
  if (meant) return { ...meant, span: part };

  const sources = sourcesOf(part.name, assignedItems(scope, previous) ?? visible, listing);
  const row = sources.length === 0 && !qualifier && levels.flat().find(({ alias }) => alias === part.name);
  if (row && (row.relation || row.cte || row.query)) return { kind: "item", item: row, span: part };
  return { kind: "column", term, scope, sources, span: part };
}

/** A column that an INSERT lists or a SET assigns is the target's. */
function assignedItems({ clause, groups, levels }: Scope, previous: Term | undefined): FromItem[][] | undefined {
  if (clause.kind === "target") return [itemsOf(clause, [])];
  const isSet = clause.kind === "set" && groups.length === 0 && (!previous || isComma(previous));
  return isSet || clause.kind === "insert" ? [levels[0]!.filter(({ isTarget }) => isTarget)] : undefined;
}

function sourcesOf(name: string, levels: Scope["levels"], listing: SchemaListing): ColumnSubject["sources"] {
  for (const items of levels) {
    const all = items.map((item) => columnsOf(item, listing).map((column) => ({ item, column })));
    const found = all.flat().filter(({ column }) => column.name === name);
    // An item whose columns are not known may hide an outer level's.
    if (found.length > 0 || all.some(({ length }) => length === 0)) return found;
  }
  return [];
}

function precedesLabel(terms: readonly Term[], index: number): boolean {
  const term = terms[index];
  if (!term || (term.kind === "group" && terms[index - 1]?.word === "on")) return false;
  return term.kind === "symbol" ? /^\d/.test(term.text) : !BEFORE_OPERAND.has(term.word ?? "");
}

/** A name in a FROM item, a write's target or the head of a CTE. */
function declared(term: Term, span: Part, { clause, ctes }: Scope, listing: SchemaListing): Subject | undefined {
  const items = clause.kind === "with" ? ctesOf([clause], ctes) : itemsOf(clause, ctes);
  const source = clause.terms.find(({ word }) => word !== "only" && word !== "lateral");
  const [first] = items;
  if (source?.start === term.start && clause.kind !== "with") {
    if (first?.cte) return { kind: "item", item: first.cte, span };
    const relation = first?.relation && findRelation(first.relation, listing);
    return relation && { kind: "relation", relation, span };
  }
  const item = items.find((one) => one.span.start === span.start);
  return item && { kind: "item", item, span };
}

/** A bare name in ORDER BY means the select list's column of that name, if there is one. */
function sortedOutput(term: Term, { clause, query }: Scope): Span | undefined {
  if (clause.kind !== "order") return undefined;
  const keys = splitAt(clause.terms.slice(1), isComma);
  const key = keys.find(([first]) => first?.start === term.start);
  if (!key || (key[1] && !["asc", "desc", "nulls"].includes(key[1].word ?? ""))) return undefined;
  const list = armsOf(clausesOf(query))[0]!.find(({ kind }) => kind === "select");
  const names = splitAt(list?.terms ?? [], isComma).map((entry) => entry.at(-1));
  return names.find((name) => lastName(name) === lastName(term))?.path.at(-1);
}
