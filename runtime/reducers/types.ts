import type { Codec } from "../values/types.js";

/** How to read a column in a reducer: `column.number`, `column.nullable(column.string)`, or a codec. */
export type ColumnType<T> = Codec<T> | BuiltInColumnType<T>;

export interface BuiltInColumnType<T> {
  readonly kind: "column";
  /** Only carries the type. */
  readonly type?: T;
}

/** Builds an entity from columns that it finds by label. `@Entity` generates one for each type. */
export interface EntityMapper<T> {
  readonly kind: "mapper";
  /** Only carries the type. */
  readonly type?: T;
}

/** One row of a result. It is valid only during the call that it is given to. */
export interface RowView {
  /** The column's value as the plainest type that holds it, or null. */
  getColumn(label: string): unknown;
  getColumn<T>(label: string, as: ColumnType<T>): T;
  /** The prefix "c" matches `c_id`, `c$id` and `"c.id"`. Collections start empty. */
  getRow<T>(mapper: EntityMapper<T>, prefix?: string): T;
  /** Null where the entity is absent: its key is NULL or, if it has none, all its columns are. */
  maybeRow<T>(mapper: EntityMapper<T>, prefix?: string): T | null;
}

/** Builds any number of results from the rows of a statement. */
export interface RowReducer<A, R> {
  container(): A;
  /** Changes the container in place. Only a primitive one is replaced by what this returns. */
  accumulate(container: A, row: RowView): void;
  results(container: A): Iterable<R>;
}

/** Builds one result from the rows of a statement. */
export interface RowCollector<A, R> {
  container(): A;
  accumulate(container: A, row: RowView): void;
  finish(container: A): R;
}
