import type { Row } from "../rows/row.js";
import type { Field } from "../statement.js";

/** Turns rows into results as they arrive. Each attempt at a call gets a new fold. */
export interface Fold<T> {
  /** The row is valid during this call only. */
  add(row: Row): void;
  /** For streams: returns the results that are complete so far, and forgets them. */
  take?(): T[];
  /** The results that `take` has not returned. */
  finish(): T[];
}

/** Makes the fold, once the result's fields are known, and also when no row follows. */
export type FoldFactory<T> = (fields: readonly Field[]) => Fold<T>;
