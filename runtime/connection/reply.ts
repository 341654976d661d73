import type { JsonCodec } from "../json-codec.js";
import { Row } from "../rows/row.js";
import type { Fold, FoldFactory } from "../fold/fold.js";
import type { Column, Field } from "../statement.js";
import { checkColumns } from "./result-columns.js";

/**
 * Takes in the server's answer, whichever driver brings it, and feeds its rows to a fold. Its methods run inside the
 * driver and so never throw: the first error is kept, and the rows after it are dropped.
 */
export class Reply<T = unknown> {
  rowCount = 0;
  /** How many statements the server has completed, and what it said of the last one, such as `COMMIT`. */
  completions = 0;
  tag = "";
  failed = false;
  error: unknown;
  /** A BEGIN was sent ahead of the statement, and its answer has not yet arrived. */
  awaitsBegin = false;
  /** BindComplete has arrived. Before that, the server has executed nothing. */
  isBound = false;
  /** Set once they have passed the check against the build's columns. */
  fields: readonly Field[] | undefined;
  /** The fields of a prepared statement that the server does not describe again. It binds only if they still hold. */
  preparedFields: readonly Field[] | undefined;
  parameterTypes: readonly number[] = [];
  /** The columns that were asked for in binary. */
  isBinary: readonly boolean[] | undefined;
  fold: Fold<T> | undefined;
  #row: Row | undefined;
  readonly #json: JsonCodec;
  readonly #columns: readonly Column[] | undefined;
  readonly #makeFold: FoldFactory<T> | undefined;

  constructor(json: JsonCodec = JSON, columns?: readonly Column[], makeFold?: FoldFactory<T>) {
    this.#json = json;
    this.#columns = columns;
    this.#makeFold = makeFold;
  }

  bind(): void {
    this.isBound = true;
    if (this.preparedFields) this.describe(this.preparedFields);
  }

  /** Only the first description counts: a stream's fetches and a batch's items repeat it. */
  describe(fields: readonly Field[]): void {
    if (this.fields || this.failed) return;
    try {
      if (this.#columns && fields !== this.preparedFields) checkColumns(this.#columns, fields);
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
    this.completions++;
    this.tag = tag;
    this.rowCount += rowCount;
  }

  fail(error: unknown): void {
    if (this.failed) return;
    this.failed = true;
    this.error = error;
    this.#row = undefined;
  }

  /** Forgets an error that came before BindComplete, so that the statement can be sent again. */
  reset(): void {
    this.failed = false;
    this.error = this.preparedFields = undefined;
  }
}

/** The reply to one of sqlmap's own questions, which has one row and one column. */
export class ValueReply extends Reply<never> {
  value: string | undefined;

  constructor() {
    super(JSON, undefined, () => ({ add: (row) => void (this.value = row.text(0)), finish: () => [] }));
  }
}
