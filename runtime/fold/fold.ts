import type { Row } from "../rows/row.js";
import type { Field } from "../statement.js";

/** Turns rows into results as they arrive. One serves one attempt at one call. */
export interface Fold<T> {
  /** The row is valid during this call only. */
  add(row: Row): void;
  /** For streams: hands over the results that are whole so far, and forgets them. */
  take?(): T[];
  /** The results that `take` has not handed over. */
  finish(): T[];
}

/** Makes the fold, once the result's fields are known, and also when no row follows. */
export type FoldFactory<T> = (fields: readonly Field[]) => Fold<T>;
