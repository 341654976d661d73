import { fromDriver } from "../../connection/driver-error.js";
import { connectionOf } from "../../connection/drivers/connection-of.js";
import type { PgPool } from "../../connection/drivers/types.js";
import type { ConnectionProvider } from "./provider.js";

const STREAM_POLL_MS = 25;

export function poolProvider(pool: PgPool): ConnectionProvider {
  const { max = Infinity, stream } = pool.options ?? {};
  const streams = new Set<() => boolean>();
  return {
    isSingle: max === 1,
    streams,
    acquire: () =>
      new Promise((resolve, reject) => {
        // If streams hold every connection, this call may be what their readers are waiting for.
        const poll =
          streams.size < max
            ? undefined
            : setInterval(() => streams.size >= max && [...streams].some((giveUp) => giveUp()), STREAM_POLL_MS);
        // With a callback, the Connection listens for the client's errors from the moment that the pool stops to.
        pool.connect((error, client) => {
          clearInterval(poll);
          if (error) return reject(fromDriver(error));
          const connection = connectionOf(client);
          if (typeof stream === "function") connection.streamFactory = stream;
          resolve({ connection, endings: undefined });
        });
      }),
    release: ({ connection }) => connection.client!.release!(connection.isBroken || connection.transaction.isOpen),
  };
}
