import type { Cancellation } from "../../connection/cancellation.js";
import type { Connection } from "../../connection/connection.js";
import type { TransactionMark } from "../../connection/transaction-state.js";

/** A connection that a caller holds, with the transaction that the caller asked for it in. */
export interface Lease extends TransactionMark {
  readonly connection: Connection;
}

/** Where calls get their connections: a pool, a single connection, or a transaction. */
export interface ConnectionProvider {
  /** Its only connection. A pool has none: each call may get another, which is in no transaction. */
  readonly connection?: Connection;
  /** Whoever holds its connection keeps everyone else waiting. */
  readonly isSingle: boolean;
  /** Throws for a caller that must not be served, or would wait for ever. */
  guard?: (() => void) | undefined;
  /** Of a pool: the streams that hold one of its connections. */
  readonly streams?: Set<object>;
  /** Of a pool: streams hold all its connections, and someone waits for one. */
  isStarved?(): boolean;
  /** With `mayOverlap`, it may lend the connection to several such callers at once. */
  acquire(mayOverlap?: boolean): Lease | Promise<Lease>;
  release(lease: Lease): void;
}

/** Takes a connection, at once where one is free, so that calls keep their order with the driver's own queries. */
export function acquire(
  provider: ConnectionProvider,
  cancellation: Cancellation | undefined,
  mayOverlap?: boolean,
): Lease | Promise<Lease> {
  provider.guard?.();
  cancellation?.throwIfCancelled();
  const pending = provider.acquire(mayOverlap);
  if (!cancellation || !(pending instanceof Promise)) return pending;
  return new Promise((resolve, reject) => {
    cancellation.onCancel = () => reject(cancellation.reason);
    pending.then((lease) => (cancellation.isCancelled ? provider.release(lease) : resolve(lease)), reject);
  });
}
