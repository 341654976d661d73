import { fromDriver } from "../../connection/driver-error.js";
import { connectionOf } from "../../connection/drivers/connection-of.js";
import { isPgsOwn } from "../../connection/drivers/is-pgs-own.js";
import type { PgPool } from "../../connection/drivers/types.js";
import type { ConnectionProvider, Lease } from "./provider.js";

/** A connection, or the promise of one, that several calls share. */
interface Share {
  readonly pending: Promise<Lease>;
  lease?: Lease;
  holders: number;
}

export function poolProvider(pool: PgPool): ConnectionProvider {
  const { max = Infinity, stream } = pool.options ?? {};
  const streams = new Set<object>();
  const shares = new Set<Share>();

  function connect(): Promise<Lease> {
    return new Promise((resolve, reject) => {
      // A callback, not a promise, so that the Connection listens for errors as soon as the pool stops listening.
      pool.connect((error, client) => {
        if (error) return reject(fromDriver(error));
        const connection = connectionOf(client);
        if (typeof stream === "function") connection.streamFactory = stream;
        resolve({ connection, endings: undefined });
      });
    });
  }

  /** The least busy share, for a call that would otherwise wait. */
  function shareToJoin(): Share | undefined {
    if (pool.idleCount + max - pool.totalCount > pool.waitingCount) return undefined;
    const pending = [...shares].filter(({ lease }) => !lease);
    // While others wait for the pool, the busy connections must be left to finish and go back to it.
    const busy =
      pool.waitingCount > pending.length ? [] : [...shares].filter(({ lease }) => lease && !lease.connection.isBroken);
    return (busy.length > 0 ? busy : pending).reduce<Share | undefined>(
      (best, share) => (best && best.holders <= share.holders ? best : share),
      undefined,
    );
  }

  function acquireShared(): Promise<Lease> {
    const joined = shareToJoin();
    if (joined) {
      joined.holders++;
      return joined.pending.then((lease) => (shares.has(joined) ? lease : connect()));
    }
    const share: Share = { pending: connect(), holders: 1 };
    shares.add(share);
    share.pending.then(
      (lease) => (lease.connection.canPipeline() ? (share.lease = lease) : shares.delete(share)),
      () => shares.delete(share),
    );
    return share.pending;
  }

  return {
    isSingle: max === 1,
    streams,
    isStarved: () => streams.size >= max && pool.waitingCount > 0,
    // A pool that is customised may set up each connection for its caller, such as with a tenant or a role.
    acquire: (mayOverlap) =>
      mayOverlap && isPgsOwn(pool.connect, "_pendingQueue") && pool.listenerCount("acquire") === 0
        ? acquireShared()
        : connect(),
    release(lease) {
      for (const share of shares) {
        if (share.lease !== lease) continue;
        if (--share.holders > 0) return;
        shares.delete(share);
      }
      const { connection } = lease;
      connection.client!.release!(connection.isBroken || connection.transaction.isOpen);
    },
  };
}
