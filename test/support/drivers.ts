// The ways that sqlmap reaches a database. `open(schema)` gives a fresh database with that schema.
import { PGlite } from "@electric-sql/pglite";
import pg from "pg";
import { forceFallback } from "../../runtime/wire/links/client-link.js";
import { createDatabase } from "./database.js";

/** `sql` gives plain rows, outside sqlmap. */
function opened(db, url, close) {
  const sql = async (text, values?) => [await db.query(text, values)].flat().at(-1).rows;
  return { db, url, sql, close };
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
  const db = await PGlite.create();
  await db.exec(schema);
  const sql = async (text, values?) => (values ? await db.query(text, values) : (await db.exec(text)).at(-1)).rows;
  return { db, url: undefined, sql, close: () => db.close() };
}

/** `single` marks the drivers that have one connection only. */
export const drivers = [
  { name: "pool", open: async (schema) => openPool(await createDatabase(schema)) },
  { name: "client", single: true, open: async (schema) => openClient(await createDatabase(schema)) },
  { name: "fallback", open: async (schema) => openFallback(await createDatabase(schema)) },
  { name: "pipeline", open: async (schema) => openPool(await createDatabase(schema), { pipeline: true }) },
  { name: "PGlite", single: true, open: openPglite },
];
