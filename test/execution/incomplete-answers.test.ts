// A batch is done whole or not at all, even where the server answers for fewer items than it was given.
import { PGlite as Pglite03 } from "pglite-0.3";
import { PGlite as OldestPglite } from "pglite-oldest";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createDatabase } from "../support/database.js";
import { account, collect, daos, entry, range, RESET, schema } from "./support/bank.js";
import { poolPaths } from "./support/paths.js";
import { startProxy } from "./support/proxy.js";

const accountsFrom4 = (count) => range(count, 4).map((id) => account(id));

function usePglite(PGlite) {
  const suite = {};
  beforeAll(async () => {
    suite.pglite = await PGlite.create();
    await suite.pglite.exec(schema);
  });
  afterAll(() => suite.pglite.close());
  return async () => {
    await suite.pglite.exec(RESET);
    const stored = async () => (await suite.pglite.query("select from account where id > 3")).rows.length;
    return { stored, ...daos(suite.pglite) };
  };
}

describe("PGlite 0.3", () => {
  const reset = usePglite(Pglite03);

  test.each([3, 300, 5000])("a batch of %i stores every item, or rejects and stores none", async (count) => {
    const { accounts, stored } = await reset();
    const outcome = await accounts.openAll(accountsFrom4(count)).catch((error) => error.name);
    expect([outcome, await stored()]).toBeOneOf([
      [count, count],
      ["SqlmapError", 0],
    ]);
  });
});

describe("PGlite 0.4", () => {
  const reset = usePglite(OldestPglite);

  test.each([3, 5000])("a batch of %i stores every item", async (count) => {
    const { accounts, stored } = await reset();
    expect([await accounts.openAll(accountsFrom4(count)), await stored()]).toEqual([count, count]);
  });

  test("a batch with a bad item stores none", async () => {
    const { accounts, stored } = await reset();
    await expect(accounts.openAll([...accountsFrom4(300), account(1)])).rejects.toMatchObject({ code: "23505" });
    expect(await stored()).toBe(0);
  });

  test("transactions, COPY and streams work", async () => {
    const { db, entries, probes } = await reset();
    expect(await db.transaction((tx) => daos(tx).accounts.deposit(1, 5))).toEqual({ balance: 105 });
    expect(await entries.load([entry(1), entry(2)])).toBe(2);
    expect(await collect(probes.countSlowly(1500))).toEqual(range(1500));
  });
});

test.each(poolPaths)("$name: a batch that loses an item on its way rejects, and stores none", async ({ connect }) => {
  const EXECUTE = "E\0\0\0\x09\0\0\0\0\0";
  const proxy = await startProxy(await createDatabase(`${schema}; ${RESET}`));
  onTestFinished(proxy.stop);
  const { db, sql } = connect(proxy.url);
  proxy.fromClient = (chunk) => {
    const item = chunk.indexOf("owner 6");
    const start = item < 0 ? item : chunk.indexOf(EXECUTE, item);
    return start < 0 || Buffer.concat([chunk.subarray(0, start), chunk.subarray(start + EXECUTE.length)]);
  };
  await expect(daos(db).accounts.openAll(accountsFrom4(5))).rejects.toMatchObject({ name: "SqlmapError" });
  expect(await sql("select id from account where id > 3")).toEqual([]);
});
