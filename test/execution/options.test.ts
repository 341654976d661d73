import { configure, database, SqlmapError, withOptions } from "sqlmap";
import { afterEach, beforeAll, expect, test } from "vitest";
import { createDatabase } from "../support/database.js";
import { openPool } from "../support/drivers.js";
import { collect, daos, RESET, schema } from "./support/bank.js";

let pool;
beforeAll(async () => {
  const opened = openPool(await createDatabase(`${schema}; ${RESET}`));
  pool = opened.db;
  return opened.close;
});
afterEach(() => configure({ onQuery: undefined, fetchSize: undefined }));

test("the narrowest scope wins, and configure reaches DAOs that exist", async () => {
  const heard = [];
  const as = (scope) => ({ onQuery: () => heard.push(scope) });
  const db = database(pool, as("database"));
  const [plain, onDatabase, own] = [daos(pool), daos(db, { onQuery: undefined }), daos(db, as("DAO"))];
  await plain.accounts.ids();
  configure(as("process"));
  configure({ fetchSize: 2 });
  for (const { accounts } of [plain, onDatabase, own]) await accounts.ids();
  await withOptions(own.accounts, as("call")).ids();
  await collect(own.accounts.all());
  configure({ onQuery: undefined });
  await plain.accounts.ids();
  expect(heard).toEqual(["process", "database", "DAO", "call", "DAO"]);
});

test.each([
  [{ timeoutMs: -1 }, "timeoutMs must be a positive number"],
  [{ timeoutMs: "5" }, "timeoutMs must be a positive number"],
  [{ fetchSize: 1.5 }, "fetchSize must be a positive integer"],
  [{ signal: new AbortController() }, "signal must be an AbortSignal"],
  [{ json: { parse: 1 } }, "json must be"],
  [{ prepare: null }, "prepare must be a boolean"],
  [{ timeout: 5 }, "There is no option timeout"],
])("refuses the options %o", (options, message) => {
  expect(() => database(pool, options)).toThrow(message);
  expect(() => configure(options)).toThrow(message);
});

test.each([{ isolation: "serializable; commit" }, { retries: -1 }, { retry: 1 }])(
  "refuses the transaction options %o",
  (options) => expect(database(pool).transaction(() => {}, options)).rejects.toThrow(SqlmapError),
);

test("a timeout beyond a timer's range does not fire at once", async () => {
  expect(await daos(pool, { timeoutMs: Infinity }).probes.sleep(0.02)).toBe(0.02);
});

test.each([[undefined], [null], ["postgres://localhost"], [{ query() {} }]])("refuses %o as a database", (db) => {
  expect(() => database(db)).toThrow("needs a pg Pool, Client or PoolClient, a PGlite, or a Database");
});

test("says what to do with a promise of a client", async () => {
  const pending = pool.connect();
  expect(() => database(pending)).toThrow("Await it first");
  const client = await pending;
  expect(await daos(client).accounts.ids()).toEqual([1, 2, 3]);
  client.release();
});
