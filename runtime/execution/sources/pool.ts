import { fromDriver } from "../../wire/driver-error.js";
import { linkOf } from "../../wire/links/client-link.js";
import type { PgClient, PgPool } from "../../wire/links/drivers.js";
import type { Link } from "../../wire/links/link.js";
import type { Source } from "./source.js";

export function poolSource(pool: PgPool): Source {
  const clients = new WeakMap<Link, PgClient>();
  return {
    single: pool.options?.max === 1,
    acquire: () =>
      new Promise((resolve, reject) => {
        // With a callback, the link listens for the client's errors from the moment that the pool stops to.
        pool.connect((error, client) => {
          if (error) return reject(fromDriver(error));
          const link = linkOf(client, pool.options?.stream);
          clients.set(link, client);
          resolve(link);
        });
      }),
    release: (link) => clients.get(link)!.release!(link.broken || link.inTransaction),
  };
}
