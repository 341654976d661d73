// The ways that sqlmap reaches a database. `open(schema)` gives a fresh database with that schema.
import pg from "pg";
import oldestPg from "pg-oldest";
import { database } from "../../runtime/dao/database.js";
import { forceFallback } from "../../runtime/connection/drivers/connection-of.js";
import { hasPgBouncer, startPgBouncer } from "../execution/support/pgbouncer.js";
import { hasOpenssl, startTlsServer } from "../execution/support/tls.js";
import { createDatabase } from "./database.js";
import { createPglite } from "./pglite.js";

/** `db` is for sqlmap, `plain` is the driver's own object, and `sql` gives plain rows from it. */
function opened(db, url, close) {
  const sql = async (text, values?) => [await db.query(text, values)].flat().at(-1).rows;
  return { db, plain: db, url, sql, close };
}

export function openPool(url, config = {}, { Pool } = pg) {
  const pool = new Pool({ connectionString: url, max: 4, ...config });
  // An idle connection that a test has cut.
  pool.on("error", () => {});
  return opened(pool, url, () => pool.end());
}

export async function openClient(url, config = {}, { Client } = pg) {
  const client = new Client({ connectionString: url, ...config });
  await client.connect();
  return opened(client, url, () => client.end());
}

export function openFallback(url, config = {}) {
  const pool = openPool(url, config);
  pool.db.on("connect", forceFallback);
  return pool;
}

async function openPglite(schema) {
  const db = await createPglite();
  await db.exec(schema);
  const sql = async (text, values?) => (values ? await db.query(text, values) : (await db.exec(text)).at(-1)).rows;
  return { db, plain: db, url: undefined, sql, close: () => db.close() };
}

/** `single` marks the drivers that have one connection only. */
export const drivers = [
  { name: "pool", open: async (schema) => openPool(await createDatabase(schema)) },
  { name: "client", single: true, open: async (schema) => openClient(await createDatabase(schema)) },
  { name: "fallback", open: async (schema) => openFallback(await createDatabase(schema)) },
  { name: "pipeline", open: async (schema) => openPool(await createDatabase(schema), { pipeline: true }) },
  { name: "PGlite", single: true, open: openPglite },
];

async function openTls(schema) {
  const server = await startTlsServer();
  const pool = openPool(server.url, { ssl: { ca: server.certificate } });
  await pool.sql(schema);
  return { ...pool, close: () => pool.close().finally(server.stop) };
}

async function openBehindPgBouncer(schema, prepare) {
  const bouncer = await startPgBouncer(await createDatabase(schema), { prepare: prepare === true });
  const pool = openPool(bouncer.url);
  return { ...pool, db: database(pool.db, { prepare }), close: () => pool.close().finally(bouncer.stop) };
}

/** For the statement and transaction tests. `skip` says that a program is missing; `pooler` that sessions are shared. */
export const moreDrivers = [
  { name: "pg 8.11", open: async (schema) => openPool(await createDatabase(schema), {}, oldestPg) },
  {
    name: "pg 8.11 client on the fallback",
    single: true,
    async open(schema) {
      const client = await openClient(await createDatabase(schema), {}, oldestPg);
      forceFallback(client.db);
      return client;
    },
  },
  { name: "TLS", skip: !hasOpenssl(), open: openTls },
  { name: "PgBouncer", pooler: true, skip: !hasPgBouncer(), open: (schema) => openBehindPgBouncer(schema, false) },
  {
    name: "PgBouncer with default options",
    pooler: true,
    skip: !hasPgBouncer(),
    open: (schema) => openBehindPgBouncer(schema, undefined),
  },
  {
    name: "PgBouncer with max_prepared_statements",
    pooler: true,
    skip: !hasPgBouncer({ prepare: true }),
    open: (schema) => openBehindPgBouncer(schema, true),
  },
];
