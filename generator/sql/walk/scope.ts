import type { Node, ResTarget, WindowDef } from "libpg-query";
import type { FromItem } from "../../model/description.js";
import type { Relation } from "../catalog.js";
import type { Facts } from "./facts.js";
import type { Value } from "./value.js";
import type { Walk } from "./walk.js";
import type { Write } from "./written-column.js";

export interface Field {
  /** Absent for a run of unknown columns, whose names and number only the server knows. */
  readonly name: string | undefined;
  readonly value: Value;
  /** The table column whose values it passes on. */
  readonly origin?: { readonly relation: Relation; readonly name: string } | undefined;
  /** The select-list entry of a subquery, CTE or view that gave it, with the scope in which that stands. */
  readonly definition?: { readonly output: Output; readonly scope: Scope } | undefined;
  /** Without one definition: the arms of a set operation, the rows of VALUES, or the call of a function in FROM. */
  readonly branches?: readonly Field[] | undefined;
}

/** A column that a FROM clause offers. */
export interface Column extends Field {
  /** Its identity in facts. */
  readonly key: string;
  /** Several for a merged USING column, whose value comes from the first unless the join is FULL. */
  readonly owners: readonly FromItem[];
  readonly merged?: "one-sided" | "full";
  /** It is a range as one value, as in `to_json(s)`. */
  readonly isRow?: boolean;
  /** The alias that qualifies it, after the schema if the alias is a table's own name. */
  readonly qualifier: readonly string[];
}

/** A name that can qualify columns. */
export interface Range {
  readonly qualifier: readonly string[];
  readonly columns: readonly Column[];
  readonly row: Column;
  /** It may have columns that are not listed. */
  readonly open: boolean;
}

export interface Namespace {
  readonly ranges: readonly Range[];
  /** What `*` and unqualified names see. */
  readonly columns: readonly Column[];
}

/** The rows of a FROM clause or of a part of one. */
export interface Source extends Namespace {
  readonly items: readonly FromItem[];
  readonly facts: Facts;
  /** Keys of columns that are equal in every row. */
  readonly equalities: readonly (readonly [string, string])[];
  /** There is a row wherever this is not NULL. Absent if there may be no row. */
  readonly presence?: Value | undefined;
  /** It is all the rows of this table. */
  readonly table?: Relation | undefined;
  /** For a subquery, a CTE or a view, its query. */
  readonly level?: Level | undefined;
  /** The entries of its FROM list. */
  readonly entries?: readonly FromEntry[];
}

/** An item or a join in a FROM clause, with its names resolved. */
export interface FromEntry {
  readonly node: Node;
  readonly source: Source;
  /** Where its own expressions stand: a function's arguments, or a join's ON. */
  readonly scope: Scope;
  /** A join's two sides, and its columns before an alias renames them. */
  readonly join?: { readonly left: FromEntry; readonly right: FromEntry; readonly columns: readonly Column[] };
}

/** Where an expression stands. */
export interface Scope extends Namespace {
  readonly walk: Walk;
  readonly recursion: Recursion;
  /** By the fields of each INSERT, UPDATE, DELETE and MERGE. All scopes of one walk share the map. */
  readonly writes: Map<object, WriteLevel>;
  readonly parent?: Scope | undefined;
  readonly ctes: ReadonlyMap<string, () => Query>;
  readonly facts: Facts;
  /** What holds in every row, without the conditions of an enclosing CASE. */
  readonly windowFacts?: Facts;
  readonly windows?: readonly WindowDef[];
  readonly grouping?: Grouping | undefined;
}

/** Queries and expressions contain each other. Their walkers call each other through this, to avoid an import cycle. */
interface Recursion {
  value(node: Node | undefined, scope: Scope): Value;
  query(node: Node | undefined, scope: Scope): Query;
}

interface Grouping {
  /** Where the arguments of aggregates stand. */
  readonly rows: Scope;
  /** A group can have no rows, as without GROUP BY. */
  readonly canBeEmpty: boolean;
  /** Keys of the expressions that some grouping set leaves out. */
  readonly rolledUp: ReadonlySet<string>;
}

/** A column of a query's result, or a run of unknown columns. */
export interface Output extends Field {
  /** The column that it is, unless it is computed. */
  readonly column?: Column | undefined;
  readonly entry?: ResTarget;
  readonly expression?: Node;
}

/** A select list or a RETURNING clause. */
export interface Selection {
  readonly outputs: readonly Output[];
  readonly scope: Scope;
  readonly source: Source;
}

export interface Query {
  readonly outputs: readonly Output[];
  /** One, or one for each arm of a set operation; none for VALUES. */
  readonly selections: readonly Selection[];
  readonly presence?: Value | undefined;
  /** What each of its rows says about the enclosing query's row. */
  readonly facts?: Facts | undefined;
  /** Where it stands in the statement or in a view. Absent for a recursive CTE. */
  readonly level?: Level | undefined;
}

/** One SELECT, INSERT, UPDATE, DELETE or MERGE of a statement, at any depth. */
export interface Level {
  readonly node: Node;
  readonly query: Query;
  /** What it sees from outside, with the names of its own WITH clause. */
  readonly outer: Scope;
}

/** An expression that stands in no select list, as a field. */
export function expressionField(expression: Node, value: Value, scope: Scope): Field {
  return { name: undefined, value, definition: { output: { name: undefined, value, expression }, scope } };
}

export function valueOf(node: Node | undefined, scope: Scope): Value {
  return scope.recursion.value(node, scope);
}

export function queryOf(node: Node | undefined, scope: Scope): Query {
  return scope.recursion.query(node, scope);
}

export function rootScope(walk: Walk, recursion: Recursion): Scope {
  return { walk, recursion, writes: new Map(), ranges: [], columns: [], ctes: new Map(), facts: new Set() };
}

/** One level further in, where the source's names come first. */
export function enter(parent: Scope, { ranges, columns, facts }: Namespace & { readonly facts: Facts }): Scope {
  const { walk, recursion, writes, ctes } = parent;
  return { walk, recursion, writes, ctes, parent, ranges, columns, facts: walk.infer(parent.facts, facts) };
}

export function assuming(scope: Scope, facts: Facts): Scope {
  return { ...scope, facts: scope.walk.infer(scope.facts, facts) };
}

export function mapColumns<N extends Namespace>(namespace: N, change: (column: Column) => Column): N {
  return {
    ...namespace,
    columns: namespace.columns.map(change),
    ranges: namespace.ranges.map((range) => ({ ...range, columns: range.columns.map(change), row: change(range.row) })),
  };
}

export interface WriteLevel {
  /** Where its expressions stand, before the row is written. */
  readonly scope: Scope;
  readonly writes: readonly Write[];
}
