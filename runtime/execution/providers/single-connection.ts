import type { Connection } from "../../connection/connection.js";
import type { ConnectionProvider, Lease } from "./provider.js";

/** Lends one connection, first come, first served: to one caller at a time, or to all in a row that may overlap. */
export class SingleConnectionProvider implements ConnectionProvider {
  readonly connection: Connection;
  readonly isSingle = true;
  guard: (() => void) | undefined;
  readonly #transactionLease: Lease | undefined;
  readonly #waiting: { readonly overlaps: boolean; grant(): void }[] = [];
  #holders = 0;
  #holdersOverlap = false;

  /** A transaction passes its own lease, so that every call in it counts as made at its start. */
  constructor(connection: Connection, transactionLease?: Lease) {
    this.connection = connection;
    this.#transactionLease = transactionLease;
  }

  acquire(mayOverlap = false): Lease | Promise<Lease> {
    const { connection } = this;
    const isFree = this.#holders === 0;
    // Queries that the application has queued may yet end a transaction, so the mark is set only after they have run.
    const isQueuedBehind = isFree && !connection.client?.readyForQuery;
    const lease = this.#transactionLease ?? {
      connection,
      endings: isQueuedBehind ? undefined : connection.transaction.endings,
    };
    const overlaps = mayOverlap && lease === this.#transactionLease && connection.canPipeline();
    if (isFree) {
      [this.#holders, this.#holdersOverlap] = [1, overlaps];
      return lease;
    }
    // A promise even if it need not wait, so that it starts after those that were granted before it.
    return new Promise((resolve) => {
      this.#waiting.push({ overlaps, grant: () => resolve(lease) });
      this.#grant();
    });
  }

  release(): void {
    this.#holders--;
    this.#grant();
  }

  #grant(): void {
    for (let next; (next = this.#waiting[0]) && (this.#holders === 0 || (next.overlaps && this.#holdersOverlap));) {
      this.#waiting.shift();
      this.#holders++;
      this.#holdersOverlap = next.overlaps;
      next.grant();
    }
  }
}
