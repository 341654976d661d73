import type { RangeVar } from "libpg-query";
import type { Relation, RelationColumn } from "../catalog.js";
import { relationName } from "../names.js";
import { alternativeFact, unprovenFacts } from "./facts.js";
import { derivedSource, hasUnknownColumns, instantiate, itemSource } from "./item.js";
import { type Query, queryOf, rootScope, type Scope, type Source } from "./scope.js";
import { canBe, NEVER, UNKNOWN, type Value, withCategory } from "./value.js";
import { Walk } from "./walk.js";

/** A view is walked once for all statements. Its entry is empty while that lasts, which ends a cycle of views. */
const views = new WeakMap<Relation, Query | undefined>();

/** A table or a view, never a CTE. */
export function relationSource(name: RangeVar, scope: Scope): Source {
  const { walk } = scope;
  const relation = walk.catalog.relation(relationName(name));
  if (!relation)
    return itemSource(walk, [{ name: undefined, value: UNKNOWN }], { alias: name.alias, own: relationName(name) });
  const isTable = relation.kind === "table" || relation.kind === "partitioned";
  const naming = { alias: name.alias, own: [relation.schema, relation.name], isTable };
  const view = viewQuery(relation, scope);
  if (view)
    return derivedSource(
      walk,
      instantiate(walk, view, () => true),
      naming,
    );

  const fields = relation.columns.map((column) => ({
    name: column.name,
    value: withCategory(storedValue(relation, column, name.inh === true), column.category),
    origin: { relation, name: column.name },
  }));
  return { ...withChecks(itemSource(walk, fields, naming), relation, scope), table: relation };
}

function storedValue(relation: Relation, column: RelationColumn, withChildren: boolean): Value {
  if (relation.kind === "view" || relation.kind === "materialized") return UNKNOWN;
  const below = withChildren ? column.provenBelow : null;
  // Nothing enforces the constraints of a foreign table.
  if (column.proven && below !== false && relation.kind !== "foreign") return NEVER;
  if (column.notNull || column.generated || (below && relation.kind === "partitioned")) return UNKNOWN;
  return canBe(`${relation.name}.${column.name} has no NOT NULL constraint`);
}

/** A CHECK such as `status <> 'done' or done_at is not null` lets a condition on one column narrow the others. */
function withChecks(source: Source, relation: Relation, { walk }: Scope): Source {
  const groups = relation.nullChecks.map((names) =>
    source.columns.filter(({ origin }) => names.includes(origin?.name ?? "")).map((column) => column.key),
  );
  for (const keys of groups) for (const key of keys) walk.implies(key, unprovenFacts(keys));
  return { ...source, facts: new Set(groups.flat().map(alternativeFact)) };
}

function viewQuery(relation: Relation, { walk, recursion }: Scope): Query | undefined {
  if (!relation.definition || views.has(relation)) return views.get(relation);
  views.set(relation, undefined);
  const query = queryOf(relation.definition, rootScope(new Walk(walk.catalog, true), recursion));
  if (hasUnknownColumns(query.outputs) || query.outputs.length !== relation.columns.length) return undefined;
  const outputs = relation.columns.map(({ name, category }, index) => {
    const { value, column, definition, branches } = query.outputs[index]!;
    // A materialized view can be older than the rows that its foreign keys referred to.
    return {
      name,
      value: withCategory(value, category),
      origin: relation.kind === "view" ? column?.origin : undefined,
      definition,
      branches,
    };
  });
  views.set(relation, { outputs, selections: [], presence: query.presence, level: query.level });
  return views.get(relation);
}
