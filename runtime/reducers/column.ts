import {
  arrayColumn,
  bigintColumn,
  booleanColumn,
  bytesColumn,
  dateColumn,
  nullableColumn,
  numberColumn,
  stringColumn,
  unknownColumn,
} from "./column-types.js";
import type { ColumnType } from "./types.js";

type ColumnTypes = {
  readonly number: ColumnType<number>;
  readonly bigint: ColumnType<bigint>;
  readonly string: ColumnType<string>;
  readonly boolean: ColumnType<boolean>;
  readonly date: ColumnType<Date>;
  readonly bytes: ColumnType<Uint8Array>;
  /** A json or jsonb column's parsed value, unchecked. */
  readonly json: ColumnType<unknown>;
  nullable<T>(type: ColumnType<T>): ColumnType<T | null>;
  array<T>(element: ColumnType<T>): ColumnType<T[]>;
};

/** Reducers call `column.nullable(…)` for each row; returning the same object keeps its reader cached. */
function remembered<F extends (type: never) => object>(derive: F): F {
  const known = new WeakMap<object, object>();
  return ((type: never) => known.get(type) ?? known.set(type, derive(type)).get(type)) as F;
}

/**
 * The types that a reducer can read a column as.
 *
 * @example
 * const note = row.getColumn("note", column.nullable(column.string));
 */
export const column: ColumnTypes = {
  number: numberColumn,
  bigint: bigintColumn,
  string: stringColumn,
  boolean: booleanColumn,
  date: dateColumn,
  bytes: bytesColumn,
  json: unknownColumn,
  nullable: /* @__PURE__ */ remembered(nullableColumn),
  array: /* @__PURE__ */ remembered(arrayColumn),
};
