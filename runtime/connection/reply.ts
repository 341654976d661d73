import type { JsonCodec } from "../json-codec.js";
import { Row } from "../rows/row.js";
import type { Fold, FoldFactory } from "../fold/fold.js";
import type { Column, Field } from "../statement.js";
import { checkColumns } from "./result-columns.js";
import type { Prepared } from "./prepared-statements.js";

/**
 * Takes in the server's answer, whichever path it comes by, and feeds its rows to a fold. Its methods run inside the
 * driver and so never throw: the first error is kept, and the rows after it are dropped.
 */
export class Reply<T = unknown> {
  rowCount = 0;
  /** What the server says that it did, such as `COMMIT`. */
  tag = "";
  failed = false;
  error: unknown;
  /** Set once they have passed the check against the build's columns. */
  fields: readonly Field[] | undefined;
  parameterTypes: readonly number[] = [];
  /** The columns that the link asked for in binary. */
  isBinary: readonly boolean[] | undefined;
  /** The prepared statement that ran, if an earlier call prepared it. */
  reused: Prepared | undefined;
  fold: Fold<T> | undefined;
  #row: Row | undefined;
  readonly #json: JsonCodec;
  readonly #columns: readonly Column[] | undefined;
  readonly #makeFold: FoldFactory<T> | undefined;

  constructor(json: JsonCodec, columns?: readonly Column[], makeFold?: FoldFactory<T>) {
    this.#json = json;
    this.#columns = columns;
    this.#makeFold = makeFold;
  }

  /** Only the first description counts: a stream's fetches and a batch's items repeat it. */
  describe(fields: readonly Field[]): void {
    if (this.fields) return;
    try {
      if (this.#columns && fields !== this.reused?.fields) checkColumns(this.#columns, fields);
      this.fields = fields;
      this.fold = this.#makeFold?.(fields);
      if (this.fold) this.#row = new Row(fields, this.#json, this.isBinary);
    } catch (error) {
      this.fail(error);
    }
  }

  addRow(bytes: Buffer, offset: number): void {
    const row = this.#row;
    if (!row) return;
    try {
      row.load(bytes, offset);
      this.fold!.add(row);
    } catch (error) {
      this.fail(error);
    }
  }

  complete(tag: string, rowCount: number): void {
    this.tag = tag;
    this.rowCount += rowCount;
  }

  fail(error: unknown): void {
    if (this.failed) return;
    this.failed = true;
    this.error = error;
    this.#row = undefined;
  }
}
