import { SqlmapError } from "../../errors.js";
import { linkOf } from "../../connection/drivers/connection-of.js";
import type { PgClient, PgPool, Pglite } from "../../connection/drivers/types.js";
import { pgliteSource } from "./pglite.js";
import { poolSource } from "./pool.js";
import type { Source } from "./source.js";
import { Turns } from "./turns.js";

const sources = /* @__PURE__ */ new WeakMap<object, Source>();

/** The one source of a driver's object, which all DAOs over it share. */
export function sourceOf(db: object): Source {
  let source = sources.get(db);
  if (!source) sources.set(db, (source = makeSource(db)));
  return source;
}

function makeSource(db: object): Source {
  const has = (...members: string[]): boolean => members.every((member) => member in Object(db));
  if (has("execProtocol", "_runExclusiveTransaction")) return pgliteSource(db as Pglite);
  if (has("connect", "totalCount")) return poolSource(db as PgPool);
  if (has("connect", "query", "on")) return new Turns(linkOf(db as PgClient));
  // PGlite's own transaction objects end up here too.
  const hint = has("then") ? " Await it first." : has("rollback") ? " Use database(pglite).transaction." : "";
  throw new SqlmapError(`sqlmap needs a pg Pool, Client or PoolClient, a PGlite, or a Database.${hint}`);
}
