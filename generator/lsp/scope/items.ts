import type { Span } from "../../model/location.js";
import { type Clause, clausesOf } from "./clauses.js";
import { isComma, isQuery, lastName, splitAt, type Term } from "./terms.js";

/** A FROM item, the target of a write, or a CTE. */
export interface FromItem {
  /** What the statement calls it: its alias, else its own name. */
  readonly alias: string | undefined;
  /** Of the alias, else of the name. */
  readonly span: Span;
  /** A table or view, with its schema if that is written. */
  readonly relation?: readonly string[];
  /** A function, with its schema if that is written. */
  readonly routine?: readonly string[];
  readonly cte?: FromItem;
  /** The inside of a subquery or of a CTE's definition, and the CTEs that it can name. */
  readonly query?: { readonly terms: readonly Term[]; readonly ctes: readonly FromItem[] };
  /** The names in `t(a, b)`, which replace those of the first columns. */
  readonly columnNames: readonly string[];
  readonly isTarget: boolean;
}

const AFTER_ITEM = new Set("left right full inner cross natural outer tablesample default overriding".split(" "));

/** The items of a `from` or `target` clause: one, or those of a join in parentheses. */
export function itemsOf({ kind, terms }: Clause, ctes: readonly FromItem[]): FromItem[] {
  if (kind !== "from" && kind !== "target") return [];
  const isTarget = kind === "target";
  const [source, ...rest] = terms.filter(({ word }) => !["lateral", "only", "with", "ordinality"].includes(word ?? ""));
  if (!source) return [];
  if (source.kind === "group" && !isQuery(source.terms))
    return clausesOf(source.terms, "from").flatMap((clause) => itemsOf(clause, ctes));
  const isCall = !isTarget && source.kind === "name" && rest[0]?.kind === "group";
  const [next, list] = rest.slice(isCall ? 1 : 0).filter(({ word }) => word !== "as");
  const alias = next?.kind === "name" && !AFTER_ITEM.has(next.word ?? "") ? next : undefined;
  const { start, end } = alias ?? source.path.at(-1) ?? source;
  const item = {
    alias: lastName(alias ?? source),
    span: { start, end },
    columnNames: alias && !isTarget ? namesIn(list) : [],
    isTarget,
  };
  if (source.kind === "group") return [{ ...item, query: { terms: source.terms, ctes } }];
  if (source.kind !== "name") return [item];
  if (isCall) return [{ ...item, routine: source.path.map(({ name }) => name) }];
  const cte = source.path.length === 1 && !isTarget && ctes.findLast((one) => one.alias === lastName(source));
  return [cte ? { ...item, cte } : { ...item, relation: source.path.map(({ name }) => name) }];
}

/** The outer CTEs, then those that the clauses define. With `at`, only those that can be named there. */
export function ctesOf(clauses: readonly Clause[], outer: readonly FromItem[], at = Infinity): FromItem[] {
  const ctes = [...outer];
  for (const { terms } of clauses.filter(({ kind }) => kind === "with")) {
    const isRecursive = terms[0]?.word === "recursive";
    for (const [name, ...rest] of splitAt(terms.slice(isRecursive ? 1 : 0), isComma)) {
      const body = rest.slice(rest.findIndex(({ word }) => word === "as") + 1).find(({ kind }) => kind === "group");
      if (name?.kind !== "name" || !body || (!isRecursive && at <= body.end)) continue;
      ctes.push({
        alias: lastName(name),
        span: { start: name.start, end: name.end },
        query: { terms: body.terms, ctes: [...ctes] },
        columnNames: rest[0] === body ? [] : namesIn(rest[0]),
        isTarget: false,
      });
    }
  }
  return ctes;
}

function namesIn(list: Term | undefined): string[] {
  return splitAt(list?.terms ?? [], isComma).flatMap(([first]) => lastName(first) ?? []);
}
