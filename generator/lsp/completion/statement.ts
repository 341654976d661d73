import { columnsOf, findRelation, outputOf, type ScopeColumn } from "../scope/columns.js";
import { itemNamed, type Scope } from "../scope/index.js";
import type { FromItem } from "../scope/items.js";
import { isComma, lastName, type Term } from "../scope/terms.js";
import { keywords, sequels } from "./keywords.js";
import { aliases, column, functions, type Names, relations, schemas } from "./names.js";
import { distinct, type Suggestion } from "./suggestion.js";

/** The name that is being typed, and its place. */
export interface Typed {
  readonly scope: Scope;
  /** The parts before its last dot. */
  readonly qualifier: readonly string[];
  readonly prefix: string;
  /** The terms before it, in its clause or its brackets. */
  readonly before: readonly Term[];
}

const BEFORE_OPERAND = new Set(
  `and or not by on distinct all case when then else like ilike between symmetric from for in to zone both leading
  trailing variadic escape placing where`.split(/\s+/),
);

export function namesInStatement(typed: Typed, names: Names): Suggestion[] {
  const { scope, qualifier, prefix, before } = typed;
  const { kind } = scope.clause;
  const previous = before.at(-1) ?? (scope.groups.length === 0 ? scope.clause.opener : undefined);
  const phrase = sequels(previous?.word, prefix);
  if (phrase) return phrase;
  if (scope.groups.length === 0) {
    if (previous?.word === "on" && kind !== "on") return keywords("write", prefix);
    if (kind === "start" || kind === "with") return keywords("nothing", prefix);
    if (kind === "from" || kind === "target")
      return before.every(({ word }) => word === "lateral" || word === "only")
        ? sources(typed, names)
        : keywords("operand", prefix);
  }
  // A field of a composite value.
  if (previous?.text === ".") return [];
  if (qualifier.length > 0) return members(typed, names);
  const listed = columnList(typed, names);
  if (listed) return distinct(listed.map((one) => column(one, names)));
  if (followsOperand(before)) return keywords("operand", prefix);
  return [
    ...(kind === "limit" ? [] : [...visibleColumns(scope, names), ...aliases(scope.levels.flat(), names)]),
    ...keywords("operator", prefix),
    ...functions(undefined, prefix, names),
  ];
}

function followsOperand(before: readonly Term[]): boolean {
  const last = before.at(-1);
  if (last?.kind === "symbol") return /^\d/.test(last.text) || (last.text === "*" && before.length === 1);
  if (last?.kind === "group") return before.at(-2)?.word !== "on";
  return last !== undefined && last.kind !== "fragment" && !BEFORE_OPERAND.has(last.word ?? "");
}

function sources({ scope, qualifier, prefix }: Typed, names: Names): Suggestion[] {
  const schema = qualifier.at(-1);
  const tables = relations(schema, names);
  const unqualified = (suggestions: Suggestion[]): Suggestion[] => (schema === undefined ? suggestions : []);
  if (scope.clause.kind === "target") return [...tables, ...unqualified(schemas(names))];
  return [
    ...unqualified(aliases(scope.ctes, names)),
    ...tables,
    ...unqualified([...schemas(names), ...keywords("source", prefix)]),
    ...functions(schema, prefix, names),
  ];
}

const named = (item: FromItem, { listing }: Names): ScopeColumn[] =>
  columnsOf(item, listing).filter(({ name }) => name);

/** What follows `alias.` or `schema.`. */
function members({ scope, qualifier, prefix }: Typed, names: Names): Suggestion[] {
  const items = scope.levels.flat();
  const item = itemNamed(qualifier.at(-1)!, scope);
  if (item) return distinct(named(item, names).map((one) => column(one, names)));
  // Before FROM is written, a table's own name is the best guess.
  const relation = items.length === 0 ? findRelation(qualifier, names.listing) : undefined;
  if (!relation) return functions(qualifier.at(-1), prefix, names);
  return relation.columns.map((one) => column({ name: one.name, origin: { relation, column: one } }, names));
}

/** The columns for a place that takes a bare column name and no expression. */
function columnList({ scope: { clause, groups, levels }, before }: Typed, names: Names): ScopeColumn[] | undefined {
  const items = levels[0]!;
  const [group] = groups;
  const taken = before.map(lastName);
  const free = (from: readonly FromItem[]): ScopeColumn[] =>
    from.flatMap((item) => named(item, names)).filter(({ name }) => !group || !taken.includes(name));
  if (clause.kind === "using" && group) {
    const left = free(items.slice(0, -1));
    return free(items.slice(-1)).filter(({ name }) => left.some((other) => other.name === name));
  }
  const startsEntry = (previous: Term | undefined): boolean => !previous || isComma(previous);
  const isAssigned =
    clause.kind === "set" && startsEntry(group ? clause.terms[clause.terms.indexOf(group) - 1] : before.at(-1));
  const isListed = group && ["target", "insert", "conflict"].includes(clause.kind);
  return isAssigned || isListed ? free(items.filter(({ isTarget }) => isTarget)) : undefined;
}

/** A name that would be ambiguous, or hidden by an inner level's, is written with its item's alias. */
function visibleColumns({ levels, clause, groups, query, ctes }: Scope, names: Names): Suggestion[] {
  const takesLabels = (clause.kind === "order" || clause.kind === "group") && groups.length === 0;
  const counts = new Map<string, number>();
  const columns = levels.flatMap((items) => {
    const level = items.flatMap((item) => named(item, names).map((one) => ({ one, alias: item.alias })));
    for (const { one } of level) counts.set(one.name, (counts.get(one.name) ?? 0) + 1);
    return level.map(({ one, alias }) => column(one, names, counts.get(one.name)! > 1 ? alias : undefined));
  });
  const labels = takesLabels
    ? outputOf(query, ctes, names.listing).filter(({ name }) => name && !counts.has(name))
    : [];
  return [...distinct(labels.map((one) => column(one, names))), ...columns];
}
