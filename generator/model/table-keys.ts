import type { Span } from "./location.js";
import type { Nullability } from "./nullability.js";
import type { PgType } from "./pg-type.js";

/** The primary key of a table, which a FROM item of the outermost statement shows in full. */
export interface TableKey {
  readonly item: number;
  /** The variable of the table's row. */
  readonly row: number;
  /** Result columns. A negative one is not selected, and `addableAt` gives it. */
  readonly columns: readonly number[];
}

/** A `ResultColumn` of a primary key that can be added to the select list without changing any row. */
export interface AddableColumn {
  readonly label: string;
  readonly type: PgType;
  readonly form: "plain";
  readonly items: readonly number[];
  /** As SQL: `s.id`. */
  readonly source: string;
  readonly nullability: Nullability;
  /** Of the first selected column of its FROM item. */
  readonly span: Span;
  readonly variable: number;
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
