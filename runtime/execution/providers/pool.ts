import { fromDriver } from "../../connection/driver-error.js";
import { connectionOf } from "../../connection/drivers/connection-of.js";
import type { PgPool } from "../../connection/drivers/types.js";
import type { ConnectionProvider } from "./provider.js";

export function poolProvider(pool: PgPool): ConnectionProvider {
  const { max = Infinity, stream } = pool.options ?? {};
  const streams = new Set<object>();
  return {
    isSingle: max === 1,
    streams,
    isStarved: () => streams.size >= max && pool.waitingCount > 0,
    acquire: () =>
      new Promise((resolve, reject) => {
        // A callback, not a promise, so that the Connection listens for errors as soon as the pool stops listening.
        pool.connect((error, client) => {
          if (error) return reject(fromDriver(error));
          const connection = connectionOf(client);
          if (typeof stream === "function") connection.streamFactory = stream;
          resolve({ connection, endings: undefined });
        });
      }),
    release: ({ connection }) => connection.client!.release!(connection.isBroken || connection.transaction.isOpen),
  };
}
