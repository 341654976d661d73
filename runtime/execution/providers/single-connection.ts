import type { Connection } from "../../connection/connection.js";
import type { ConnectionProvider, Lease } from "./provider.js";

/** Lends one connection to one caller at a time, first come, first served. */
export class SingleConnectionProvider implements ConnectionProvider {
  readonly connection: Connection;
  readonly isSingle = true;
  guard: (() => void) | undefined;
  readonly #transactionLease: Lease | undefined;
  readonly #waiting: (() => void)[] = [];
  #isTaken = false;

  /** A transaction passes its own lease, so that every call in it counts as made at its start. */
  constructor(connection: Connection, transactionLease?: Lease) {
    this.connection = connection;
    this.#transactionLease = transactionLease;
  }

  acquire(): Lease | Promise<Lease> {
    const { connection } = this;
    // Queries that the application has queued may yet end a transaction, so the mark is set only after they have run.
    const isQueuedBehind = !this.#isTaken && !connection.client?.readyForQuery;
    const lease = this.#transactionLease ?? {
      connection,
      endings: isQueuedBehind ? undefined : connection.transaction.endings,
    };
    if (this.#isTaken) return new Promise((resolve) => this.#waiting.push(() => resolve(lease)));
    this.#isTaken = true;
    return lease;
  }

  release(): void {
    const next = this.#waiting.shift();
    if (next) next();
    else this.#isTaken = false;
  }
}
