// Which of a statement's values determine which: its functional dependencies, as rules over any two of its rows.
import type { Span } from "./location.js";
import type { Outline } from "./outline.js";
import type { TableKeys } from "./table-keys.js";

/** Numbers one value of a row: a column at any depth, an expression, or which row of a FROM item was taken. */
export type Variable = number;

/** Stands for the parameters and constants, which are the same in every row. It is also the outermost side. */
export const CONSTANTS: Variable = 0;

/** A fact about two rows: they have the `same` value of a variable (both NULL counts), or it is `present` in both. */
export type Fact = number;

export const same = (variable: Variable): Fact => 2 * variable;
export const present = (variable: Variable): Fact => 2 * variable + 1;

export interface Rule {
  readonly when: readonly Fact[];
  readonly then: readonly Fact[];
  /** The build cannot tell whether it holds. It keeps a check silent, and proves nothing. */
  readonly assumed?: true;
}

/** The variables from `start` to just before `end`. */
export interface VariableRange {
  readonly start: Variable;
  readonly end: Variable;
}

/** The nullable side of an outer join. `start` is present where the join matched; elsewhere all of them are NULL. */
export interface Side extends VariableRange {
  /** Those that are never NULL where the join matched. */
  readonly markers: readonly Variable[];
}

export interface Rules {
  readonly rules: readonly Rule[];
  readonly sides: readonly Side[];
}

/** One use of a table, at any depth. Its first variable stands for the row, and the others are its columns. */
export interface TableUse extends VariableRange {
  readonly name: string;
  readonly alias: string;
  /** Equal for two uses of one table. */
  readonly id: number;
  readonly columns: readonly string[];
  /** Empty if it has none. */
  readonly primaryKey: readonly Variable[];
  /** It also gives the rows of inheriting tables, among which its keys do not hold. */
  readonly withChildTables: boolean;
  readonly foreignKeys: readonly ForeignKeyUse[];
}

export interface ForeignKeyUse {
  readonly columns: readonly string[];
  /** The `id` of the table that it refers to. */
  readonly target: number;
  /** The rows that the statement joins along it. */
  readonly joined: readonly Variable[];
}

/** Where a part of the statement is written. For a part of a view, the span is that of the view's name. */
export interface Place {
  readonly span: Span;
  readonly view?: string;
}

/** A subquery, CTE or view in FROM that has a LIMIT, OFFSET or FETCH. */
export interface InnerLimit extends VariableRange, Place {
  /** The rows that it counts, one variable for each FROM item. */
  readonly rows: readonly Variable[];
  /** The values from outside that it is run anew for. */
  readonly correlated: readonly Variable[];
}

/** A subquery, CTE or view whose ORDER BY is followed by a join. */
export interface InnerOrder extends VariableRange, Place {}

/** An aggregate whose rows are repeated by a join that has nothing to do with them. */
export interface MultipliedAggregate extends Place {
  /** For messages: `count(b.id)`. */
  readonly text: string;
  /** The alias of the FROM item that repeats them. */
  readonly sibling: string;
}

export interface ItemColumn {
  readonly name: string | undefined;
  readonly variable: Variable;
}

export interface Dependencies extends Rules {
  /** One for each result column. */
  readonly columns: readonly Variable[];
  /** Together they tell one row of the result from another. */
  readonly rows: readonly Variable[];
  /** For each of the description's FROM items, a variable that is present where the item is. */
  readonly items: readonly Variable[];
  /** For each of those items, the columns that it has. */
  readonly itemColumns: readonly (readonly ItemColumn[])[];
  /** For each of those items, the variables that tell its rows apart. */
  readonly itemRows: readonly (readonly Variable[])[];
  readonly outline?: Outline;
  readonly tableKeys?: TableKeys;
  readonly orderBy: readonly Variable[];
  readonly tables: readonly TableUse[];
  readonly innerLimits: readonly InnerLimit[];
  readonly innerOrders: readonly InnerOrder[];
  readonly multipliedAggregates: readonly MultipliedAggregate[];
}

export function isWithin(variable: Variable, { start, end }: VariableRange): boolean {
  return variable >= start && variable < end;
}

/** The table that a variable is a column or the row of. */
export function tableOf(variable: Variable, tables: readonly TableUse[]): TableUse | undefined {
  return tables.find((table) => isWithin(variable, table));
}

export const NO_DEPENDENCIES: Dependencies = {
  ...{ rules: [], sides: [], columns: [], rows: [], items: [], itemColumns: [], orderBy: [], tables: [] },
  ...{ itemRows: [], innerLimits: [], innerOrders: [], multipliedAggregates: [] },
};
