// Neon's driver is pg over a WebSocket, with a socket class of its own.
import { neonConfig, Pool } from "@neondatabase/serverless";
import { beforeAll, expect, inject, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { createDatabase } from "../support/database.js";
import { openPool } from "../support/drivers.js";
import { collect, daos, entry, range, RESET, schema } from "./support/bank.js";
import { startWebSocketProxy } from "./support/websocket-proxy.js";

const bulky = range(3000).map((amount) => entry(amount, "m".repeat(500)));

beforeAll(async () => {
  const proxy = await startWebSocketProxy(inject("serverUrl"));
  Object.assign(neonConfig, {
    webSocketConstructor: WebSocket,
    wsProxy: () => proxy.address,
    useSecureWebSocket: false,
    pipelineConnect: false,
  });
  return proxy.stop;
});

async function connect() {
  const pool = openPool(await createDatabase(`${schema}; ${RESET}`), { max: 1 }, { Pool });
  onTestFinished(pool.close);
  return { sql: pool.sql, ...daos(pool.db) };
}

test("queries, transactions and streams", async () => {
  const { db, accounts, probes } = await connect();
  await db.transaction((tx) => daos(tx).accounts.deposit(1, 5));
  expect(await accounts.find(1)).toEqual({ id: 1, owner: "Ada", balance: 105 });
  await expect(probes.failAt(3)).rejects.toMatchObject({ code: "22012" });
  expect(await collect(probes.countSlowly(1500))).toEqual(range(1500));
});

test("COPY", async () => {
  const { entries } = await connect();
  expect(await entries.load(bulky)).toBe(bulky.length);
  expect(await entries.list()).toEqual(bulky);
});

test("a large batch", async () => {
  const { entries } = await connect();
  expect(await entries.addAll(bulky)).toEqual(bulky);
});

test("a timeout cancels the statement on the server, and keeps the connection", async () => {
  const { db, sql } = await connect();
  const backend = await sql("select pg_backend_pid()");
  await expect(daos(db, { timeoutMs: 200 }).probes.sleep(600)).rejects.toMatchObject({ name: "TimeoutError" });
  expect(await sql("select pg_backend_pid()")).toEqual(backend);
});
