import type { Alias } from "libpg-query";
import type { FromItem } from "../../model/description.js";
import { strings } from "../tree.js";
import { joinKey, NO_FACTS, unprovenFacts } from "./facts.js";
import type { Column, Field, Output, Query, Source } from "./scope.js";
import { type Join, NEVER, UNKNOWN, type Value } from "./value.js";
import type { Walk } from "./walk.js";

export interface Naming {
  readonly alias: Alias | undefined;
  /** Its own name, after its schema if it has one. */
  readonly own?: readonly string[];
  readonly isTable?: boolean;
  readonly open?: boolean;
}

export function itemSource(
  walk: Walk,
  fields: readonly Field[],
  { alias, own = [], isTable = false, open = false }: Naming,
): Source {
  const qualifier = alias?.aliasname === undefined ? own : [alias.aliasname];
  const table = own.at(-1);
  const item: FromItem = { alias: qualifier.at(-1) ?? "", ...(table !== undefined && { table }), isTable };
  const place = ({ name, value, origin, definition, branches }: Field): Column => ({
    name,
    value,
    origin,
    definition,
    branches,
    key: walk.newKey(),
    owners: [item],
    qualifier,
  });
  const columns = renamed(fields, strings(alias?.colnames)).map(place);
  const row = { ...place({ name: item.alias, value: open ? UNKNOWN : NEVER }), isRow: true };
  const range = { qualifier, columns, row, open: open || hasUnknownColumns(columns) };
  return { ranges: [range], columns, items: [item], facts: NO_FACTS, equalities: [] };
}

export function hasUnknownColumns(fields: readonly Field[]): boolean {
  return fields.some((field) => field.name === undefined);
}

/** Applies a list of column aliases. Past a run of unknown columns, nothing says which column a name goes to. */
export function renamed(fields: readonly Field[], names: readonly string[]): readonly Field[] {
  const unknownRun = fields.findIndex((field) => field.name === undefined);
  if (names.length <= (unknownRun < 0 ? fields.length : unknownRun)) {
    return fields.map((field, index) => ({ ...field, name: names[index] ?? field.name }));
  }
  const named = names.map((name, index) => ({ name, value: index < unknownRun ? fields[index]!.value : UNKNOWN }));
  return [...named, { name: undefined, value: UNKNOWN }];
}

export function fieldsOf(outputs: readonly Output[]): Field[] {
  return outputs.map(({ name, value, column, origin, definition, branches }) => ({
    name,
    value,
    origin: origin ?? column?.origin,
    definition,
    branches,
  }));
}

/** A subquery, a CTE or a view as a FROM item. */
export function derivedSource(walk: Walk, query: Query, naming: Naming): Source {
  const source = itemSource(walk, fieldsOf(query.outputs), naming);
  const arms = source.columns.flatMap((column) => column.value.nulledBy.filter((join) => join.isArm));
  source.columns.forEach((column, index) => {
    // A condition on any column of a UNION may pick its arms: `where kind = 'song'`.
    if (arms.length > 0) walk.implies(column.key, unprovenFacts(arms.map(joinKey)));
    // A lateral subquery passes on a column that a later condition may narrow.
    const passed = query.outputs[index]?.column;
    if (passed) walk.implies(passed.key, unprovenFacts([column.key]));
  });
  return { ...source, presence: query.presence, facts: query.facts ?? NO_FACTS, level: query.level };
}

/** Copies values, with a new identity for each of their joins that `isLocal`. */
export function joinCopier(walk: Walk, isLocal: (join: Join) => boolean): (value: Value) => Value {
  const copies = new Map<Join, Join>();
  const copy = (join: Join): Join => {
    if (!copies.has(join)) copies.set(join, isLocal(join) ? walk.newJoin(join) : join);
    return copies.get(join)!;
  };
  return (value) => ({ ...value, nulledBy: value.nulledBy.map(copy) });
}

/** One reference to a CTE or a view, whose joins match or fail apart from those of any other reference. */
export function instantiate(walk: Walk, { outputs, presence, level }: Query, isLocal: (join: Join) => boolean): Query {
  const copy = joinCopier(walk, isLocal);
  return {
    outputs: fieldsOf(outputs).map((field) => ({ ...field, value: copy(field.value) })),
    selections: [],
    presence: presence && copy(presence),
    level,
  };
}
