import type { Variable } from "./dependencies.js";
import type { ResultColumn } from "./description.js";

/** The primary key of a table, which a FROM item of the outermost statement shows in full. */
export interface TableKey {
  readonly item: number;
  /** The table's row. */
  readonly row: Variable;
  /** Result columns. A negative one is not selected, and `addableAt` gives it. */
  readonly columns: readonly number[];
}

/** A column of a primary key that can be added to the select list without changing any row. `source` is its SQL. */
export interface AddableColumn extends ResultColumn {
  readonly variable: Variable;
}

/** The keys by which rows can be folded into a type that marks none. */
export interface TableKeys {
  readonly keys: readonly TableKey[];
  readonly addable: readonly AddableColumn[];
  /** The text around the added select-list entries. It includes the `sideColumns`. */
  readonly before: string;
  readonly after: string;
}

export function addableAt(index: number, keys: TableKeys | undefined): AddableColumn | undefined {
  return keys?.addable[-1 - index];
}
