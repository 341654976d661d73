// What a call leaves behind, in the process and on the server.
import { getEventListeners } from "node:events";
import { column } from "sqlmap";
import { expect, test } from "vitest";
import { onEachDriver, rejection } from "../support/fixture.js";
import { collect, daos, entry, range, RESET } from "./support/bank.js";

/** The budget of 512 KB, and room for the statement that goes over it. */
const MOST_PREPARED_SQL = 600_000;

onEachDriver("bank", (connection) => {
  test.each([
    ["a query", ({ accounts }) => accounts.ids()],
    ["concurrent queries", ({ accounts }) => Promise.all(range(20).map(accounts.find))],
    ["a failure", ({ probes }) => rejection(probes.failAt(2))],
    ["a batch", ({ entries }) => entries.addAll([entry(1), entry(2)])],
    ["a COPY", ({ entries }) => entries.load([entry(1)])],
    ["a stream", ({ accounts }) => collect(accounts.all())],
    ["a transaction", ({ db }) => db.transaction((tx) => daos(tx).accounts.ids())],
  ])("no abort listener is left after %s", async (_, call) => {
    await connection.sql(RESET);
    const { signal } = new AbortController();
    await call(daos(connection.db, { signal }));
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  /** Runs each of 150 different inserts of 10 KB, and gives the length of the SQL that is then prepared. */
  const preparedAfter = (uses) =>
    daos(connection.db).db.transaction(async (tx) => {
      const rows = range(20).map(() => `(1, $1, '${"m".repeat(500)}')`);
      for (const n of range(150)) {
        const sql = `insert into entry (account_id, amount, memo) values ${rows}, (1, ${n}, 'used ${uses} times')`;
        for (const amount of range(uses)) expect(await tx.execute(sql, [amount])).toBe(21);
      }
      const length = "select coalesce(sum(length(statement)), 0) from pg_prepared_statements where statement ~ $1";
      return tx.query(length, [`used ${uses} times`]).one(column.number);
    });

  test("ad hoc SQL is kept prepared within a budget", async () => {
    await connection.sql(RESET);
    const length = await preparedAfter(2);
    expect(length).toBeGreaterThan(0);
    expect(length).toBeLessThan(MOST_PREPARED_SQL);
  });
});
