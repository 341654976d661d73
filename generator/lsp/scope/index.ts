import { armsOf, type Clause, type ClauseKind, clausesOf } from "./clauses.js";
import { ctesOf, type FromItem, itemsOf } from "./items.js";
import { isQuery, nest, splitAt, type Term, tokensOf } from "./terms.js";

/** What can be named at one place of a statement. It goes by tokens, so the statement need not parse. */
export interface Scope {
  /** The visible FROM items of each query level, innermost first. */
  readonly levels: readonly (readonly FromItem[])[];
  readonly ctes: readonly FromItem[];
  /** The clause of the innermost query that the place is in, and all of that query's terms. */
  readonly clause: Clause;
  readonly query: readonly Term[];
  /** The brackets around the place within that clause, outermost first. */
  readonly groups: readonly Term[];
}

export function scopeAt(text: string, offset: number): Scope {
  const terms = nest(tokensOf(text, offset), text.length);
  const isEnd = (term: Term): boolean => term.text === ";";
  const statement = splitAt(terms, isEnd)[terms.filter((term) => isEnd(term) && term.end <= offset).length]!;
  return descend(statement, "start", { levels: [], ctes: [] }, offset);
}

/** The FROM items that are visible at an offset, innermost first. */
export function itemsAt(text: string, offset: number): FromItem[] {
  return scopeAt(text, offset).levels.flat();
}

/** The item that a qualifier names. In RETURNING, `old` and `new` are the target's rows. */
export function itemNamed(qualifier: string, { levels, clause }: Scope): FromItem | undefined {
  const item = levels.flat().find(({ alias }) => alias === qualifier);
  const isVersion = clause.kind === "returning" && (qualifier === "old" || qualifier === "new");
  const target = isVersion ? levels[0]!.find(({ isTarget }) => isTarget) : undefined;
  return item ?? (target && { ...target, alias: qualifier, isTarget: false });
}

function descend(query: readonly Term[], first: ClauseKind, outer: Pick<Scope, "levels" | "ctes">, at: number): Scope {
  const clauses = clausesOf(query, first);
  const clause = clauses.findLast(({ opener }) => !opener || opener.end <= at)!;
  const arm = armsOf(clauses).find((one) => one.includes(clause))!;
  const ctes = ctesOf(clauses, outer.ctes, at);
  const levels = [visibleItems(arm, clause, ctes), ...outer.levels];
  const groups: Term[] = [];
  const around = (terms: readonly Term[]): Term | undefined =>
    terms.find(({ kind, start, end }) => kind === "group" && start <= at && at <= end);
  for (let group = around(clause.terms); group; group = around(group.terms)) {
    const isSource = clause.kind === "from" && group === clause.terms[0];
    const inner = { levels: isSource ? outer.levels : levels, ctes };
    if (isQuery(group.terms)) return descend(group.terms, "start", inner, at);
    if (isSource) return descend(group.terms, "from", inner, at);
    groups.push(group);
  }
  return { levels, ctes, clause, query, groups };
}

function visibleItems(arm: readonly Clause[], clause: Clause, ctes: readonly FromItem[]): FromItem[] {
  if (clause.kind === "with") return [];
  const upToHere = arm.slice(0, arm.indexOf(clause) + 1);
  const isInFrom = clause.kind === "from" || clause.kind === "on" || clause.kind === "using";
  const seen = isInFrom ? upToHere.slice(0, clause.kind === "from" ? -1 : undefined) : arm;
  const items = seen.flatMap((one) => itemsOf(one, ctes));
  if (!arm.some(({ terms }) => terms.at(-1)?.word === "insert")) return items;
  // An INSERT's target and its source do not see each other.
  const targets = items.filter(({ isTarget }) => isTarget);
  if (clause.kind === "target" || clause.kind === "returning") return targets;
  if (!upToHere.some(({ kind }) => kind === "conflict")) return items.filter(({ isTarget }) => !isTarget);
  if (clause.kind === "conflict") return targets;
  return [...targets, ...targets.map((target) => ({ ...target, alias: "excluded", isTarget: false }))];
}
