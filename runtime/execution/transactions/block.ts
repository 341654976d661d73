import type { Cancellation } from "../../connection/cancellation.js";
import { IN_FAILED_TRANSACTION } from "../../connection/connection.js";
import { isDriverError } from "../../connection/driver-error.js";
import { SqlmapError } from "../../errors.js";
import type { TransactionOptions } from "../../options.js";
import { acquire, type ConnectionProvider, type Lease } from "../providers/provider.js";
import { SingleConnectionProvider } from "../providers/single-connection.js";
import { beginSql, checkIsolation, control, isInTransaction } from "./control.js";

function refuseAfterEnd(): never {
  throw new SqlmapError("its transaction has ended. Await all work on tx before the callback returns.");
}

/** A transaction or a savepoint. It holds its parent's connection from its start to its end. */
export class TransactionBlock {
  readonly lease: Lease;
  /** Lends the connection to the statements and savepoints inside it. */
  readonly provider: SingleConnectionProvider;
  /** The savepoint's name, if it is one. */
  readonly savepoint: string | undefined;
  readonly #parent: ConnectionProvider;
  #drained: Promise<unknown> | undefined;
  #state: "starting" | "open" | "ended" = "starting";

  private constructor(parent: ConnectionProvider, lease: Lease, savepoint: string | undefined) {
    const { connection } = lease;
    lease.endings ??= connection.transaction.endings;
    connection.transaction.enter();
    this.lease = lease;
    this.provider = new SingleConnectionProvider(connection, lease);
    this.savepoint = savepoint;
    this.#parent = parent;
  }

  static async begin(
    parent: ConnectionProvider,
    cancellation: Cancellation | undefined,
    options: TransactionOptions = {},
  ): Promise<TransactionBlock> {
    const lease = await acquire(parent, cancellation);
    let savepoint: string | undefined;
    try {
      if (parent.connection && (await isInTransaction(lease, cancellation))) {
        await checkIsolation(lease, options, cancellation);
        savepoint = `sqlmap_${lease.connection.transaction.depth}`;
        await control(lease, `savepoint ${savepoint}`, cancellation);
      }
    } catch (error) {
      parent.release(lease);
      throw error;
    }
    const block = new TransactionBlock(parent, lease, savepoint);
    try {
      // On a shared Client, the application's own queries may come first, and must find the transaction begun.
      if (!parent.connection && lease.connection.canPipeline())
        lease.connection.transaction.deferredBegin = beginSql(options);
      else if (!savepoint) await control(lease, beginSql(options), cancellation);
      // This lasts until the savepoint ends.
      else if (options.readOnly) await control(lease, "set transaction read only", cancellation);
      block.#state = "open";
      return block;
    } catch (error) {
      await block.rollBack();
      throw error;
    }
  }

  /** Refuses new calls, and waits for those that were started but not awaited. */
  drain(): Promise<unknown> {
    this.provider.guard = refuseAfterEnd;
    return (this.#drained ??= Promise.resolve(this.provider.acquire()));
  }

  /** If this throws, the block is still to be rolled back. */
  async commit(cancellation: Cancellation | undefined): Promise<void> {
    await this.drain();
    const { lease, savepoint } = this;
    if (lease.connection.transaction.deferredBegin) return this.#end();
    const tag = await control(lease, savepoint ? `release ${savepoint}` : "commit", cancellation).catch(
      (error: unknown) => {
        if (isDriverError(error) && error.code === IN_FAILED_TRANSACTION) return "ROLLBACK";
        throw error;
      },
    );
    if (tag !== "ROLLBACK") return this.#end();
    throw new SqlmapError(
      "was rolled back, because a statement in it failed and the callback went on. " +
        "To go on after an error, run that statement in a nested transaction.",
      { cause: lease.connection.lastError },
    );
  }

  /** Never throws. Where it fails, the connection is cut, so that the work can never be committed by someone else. */
  async rollBack(): Promise<void> {
    await this.drain();
    if (this.#state === "ended") return;
    const { lease, savepoint } = this;
    const { connection } = lease;
    try {
      if (savepoint)
        await control(lease, `rollback to ${savepoint}`).then(() => control(lease, `release ${savepoint}`));
      else if (!connection.transaction.deferredBegin && (connection.transaction.isOpen || connection.isBroken))
        await control(lease, "rollback");
    } catch {
      // If the application has ended the transaction itself, there is nothing left to undo.
      if (!connection.transaction.hasEndedSince(lease)) connection.destroy();
    }
    this.#end();
  }

  #end(): void {
    const { lease } = this;
    lease.connection.transaction.leave(this.#state === "open" && !this.savepoint ? lease : undefined);
    this.#state = "ended";
    this.#parent.release(lease);
  }
}

/** Runs work on a connection so that all of it stands, or none. */
export async function atomically<T>(
  parent: ConnectionProvider,
  cancellation: Cancellation | undefined,
  work: (lease: Lease) => Promise<T>,
): Promise<T> {
  const block = await TransactionBlock.begin(parent, cancellation);
  try {
    block.lease.connection.checkEncoding();
    const result = await work(block.lease);
    await block.commit(cancellation);
    return result;
  } catch (error) {
    await block.rollBack();
    throw error;
  }
}
