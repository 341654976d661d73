import pg from "pg";
import type { Statement } from "../../statement.js";
import { fromDriver } from "../../connection/driver-error.js";
import { linkOf } from "../../connection/drivers/connection-of.js";
import type { PgPool } from "../../connection/drivers/types.js";
import { planOf } from "../../connection/statement-info.js";
import type { Lane } from "../convoy.js";
import type { Source } from "./source.js";

export function poolSource(pool: PgPool): Source {
  const lanes = new WeakMap<Statement, Lane | undefined>();
  const { max: width = 0, stream } = pool.options ?? {};
  return {
    single: width === 1,
    laneOf(statement) {
      // A pool that is customised may set up each connection for its caller, such as with a tenant or a role.
      if (width < 2 || pool.connect !== pg.Pool.prototype.connect || pool.listenerCount("acquire") > 0)
        return undefined;
      if (!lanes.has(statement)) lanes.set(statement, planOf(statement).plainRead ? { forming: [], width } : undefined);
      return lanes.get(statement);
    },
    acquire: () =>
      new Promise((resolve, reject) => {
        // With a callback, the link listens for the client's errors from the moment that the pool stops to.
        pool.connect((error, client) => {
          if (error) return reject(fromDriver(error));
          const link = linkOf(client);
          link.since = undefined;
          if (typeof stream === "function") link.streamFactory = stream;
          resolve(link);
        });
      }),
    release: (link) => link.client!.release!(link.broken || link.inTransaction),
  };
}
