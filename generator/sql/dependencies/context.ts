import type { InnerOrder, Place, Variable } from "../../model/dependencies.js";
import type { Statement } from "../statement.js";
import { spanOf } from "../tokens.js";
import { nodesIn } from "../tree.js";
import type { Column, Level } from "../walk/scope.js";
import type { Graph } from "./graph.js";

/** Where in a statement, or in one of its views, the analysis stands. */
export interface Context {
  readonly graph: Graph;
  readonly statement: Statement;
  /** By the walk's key of a column. */
  readonly columns: Map<string, Variable>;
  /** Set inside a view. */
  readonly view?: Place | undefined;
  /** Set for a select list and the clauses after it. */
  readonly selection?: SelectionRows | undefined;
  /** Analyses a subquery. It is passed in because importing it would make a cycle. */
  rowsOf(level: Level, context: Context): Rows;
}

/** The rows that a select list is computed over. */
export interface SelectionRows {
  /** One for each FROM item, before any grouping. */
  readonly rows: readonly Variable[];
  /** What GROUP BY lists. */
  readonly groupKeys: readonly Variable[];
  /** The values from outside that the query is run anew for. */
  readonly correlated: readonly Variable[];
  /** The expressions that were met so far, by the walk's key. */
  readonly expressions: Map<string, Variable>;
}

/** What a FROM clause, or a part of one, gives. */
export interface FromRows {
  /** Together they tell one row from another. */
  readonly rows: readonly Variable[];
  /** The ORDER BYs inside it that nothing has replaced. `isLost` once a join has followed. */
  readonly orders: readonly (InnerOrder & { readonly isLost: boolean })[];
}

/** What a query gives. */
export interface Rows extends FromRows {
  readonly columns: readonly Variable[];
  readonly orderBy?: readonly Variable[];
}

/**
 * The walk adds to a column's key for its versions (`/new`), and to a row's for a column that it does not know (`.x`).
 */
export function baseKey(key: string): string {
  return key.split(/[./]/, 1)[0]!;
}

export function bind({ columns }: Context, { key }: Column, variable: Variable): void {
  columns.set(baseKey(key), variable);
}

export function columnVariable({ key }: Column, { columns, graph }: Context): Variable {
  const known = columns.get(baseKey(key));
  if (known !== undefined) graph.named.push(known);
  if (known !== undefined && !key.includes(".")) return known;
  // Of a column that the walk does not know, there is only the row that it may belong to.
  const variable = graph.computedFrom(known === undefined ? [] : [known], true);
  if (known !== undefined) graph.determine([variable], [known], true);
  return variable;
}

/** The first token of a part of the tree. */
export function placeOf(part: unknown, { statement, view }: Context): Place {
  if (view) return view;
  const locations = nodesIn(part).map((node) => (Object.values(node)[0] as { location?: number }).location ?? -1);
  const written = locations.filter((location) => location >= 0);
  return { span: spanOf(statement.tokens, written.length > 0 ? statement.tokenIndex(Math.min(...written)) : 0) };
}
