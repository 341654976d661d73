import { connectionOf } from "../../connection/drivers/connection-of.js";
import type { PgClient, Pglite, PgPool } from "../../connection/drivers/types.js";
import { SqlmapError } from "../../errors.js";
import { processWide } from "../../process-wide.js";
import { pgliteProvider } from "./pglite.js";
import { poolProvider } from "./pool.js";
import type { ConnectionProvider } from "./provider.js";
import { SingleConnectionProvider } from "./single-connection.js";

const providers = /* @__PURE__ */ processWide("providers", /* @__PURE__ */ new WeakMap<object, ConnectionProvider>());

/** The one provider of a driver's object, which all DAOs over it share. */
export function providerOf(db: object): ConnectionProvider {
  let provider = providers.get(db);
  if (!provider) providers.set(db, (provider = makeProvider(db)));
  return provider;
}

function makeProvider(db: object): ConnectionProvider {
  const has = (...members: string[]): boolean => members.every((member) => member in Object(db));
  if (has("execProtocol", "_runExclusiveTransaction")) return pgliteProvider(db as Pglite);
  if (has("connect", "totalCount")) return poolProvider(db as PgPool);
  if (has("connect", "query", "on")) return new SingleConnectionProvider(connectionOf(db as PgClient));
  const hint = has("then")
    ? " Await it first."
    : has("$with")
      ? " From Drizzle, pass db.$client. To share a transaction, give both one client from pool.connect()."
      : has("rollback", "exec")
        ? " Use database(pglite).transaction."
        : "";
  throw new SqlmapError(`sqlmap needs a pg Pool, Client or PoolClient, a PGlite, or a Database.${hint}`);
}
