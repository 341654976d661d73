/** Says which transaction a call was made in: the number of transactions that had ended by then. */
export interface TransactionMark {
  /** Unknown while the application's earlier queries are still queued. The call's first statement then sets it. */
  endings: number | undefined;
}

/** All that is known of a connection's transaction. ReadyForQuery messages drive it, the application's included. */
export class TransactionState {
  /** A BEGIN that is to travel with the transaction's first statement. */
  deferredBegin: string | undefined;
  /** The server's error for that BEGIN. The statements after it would each commit by themselves, so none may be sent. */
  refusal: unknown;
  #isOpen = false;
  #depth = 0;
  #endings = 0;

  get isOpen(): boolean {
    return this.#isOpen || this.deferredBegin !== undefined;
  }

  /** How many transactions and savepoints sqlmap has open. */
  get depth(): number {
    return this.#depth;
  }

  /** How many transactions the application has ended with a COMMIT or ROLLBACK of its own. */
  get endings(): number {
    return this.#endings;
  }

  /** Takes the status of a ReadyForQuery: `I` for idle, `T` in a transaction, `E` in a failed one. */
  update(status: string): void {
    if (this.#isOpen && status === "I") this.#endings++;
    this.assume(status);
  }

  /** For pg-native, which does not report the application's queries, so that their endings cannot be counted. */
  assume(status: string): void {
    this.#isOpen = status !== "I";
  }

  hasEndedSince(mark: TransactionMark): boolean {
    return (mark.endings ??= this.#endings) < this.#endings;
  }

  enter(): void {
    this.#depth++;
  }

  /** `own` marks a transaction that sqlmap began. Its end is taken off the count, so that waiting calls still run. */
  leave(own?: TransactionMark): void {
    this.#depth--;
    if (!own) return;
    this.#isOpen = false;
    this.deferredBegin = this.refusal = undefined;
    this.#endings = own.endings ?? this.#endings;
  }
}
