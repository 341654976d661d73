// Calls that outnumber a pool's connections share neither a transaction nor a wait.
import { describe, expect, test } from "vitest";
import { createStockDao } from "../../fixtures/depot/src/depot.sqlmap.js";
import { createDatabase } from "../support/database.js";
import { range } from "./support/bank.js";
import { schema } from "./support/depot.js";
import { poolPaths } from "./support/paths.js";

const REFUSED = 13;
const IDS = range(40).filter((id) => id !== REFUSED);

describe.each(poolPaths)("$name", ({ connect }) => {
  /** A pool of two, with the statement prepared on both connections. */
  async function warmPool() {
    const pool = connect(await createDatabase(schema), { max: 2 });
    const stock = createStockDao(pool.db);
    for (let round = 0; round < 3; round++) await Promise.all([1, 2].map(stock.visit));
    await pool.sql("delete from visit");
    return { ...pool, stock };
  }

  test("each call has its own transaction", async () => {
    const { stock } = await warmPool();
    expect(new Set(await Promise.all(IDS.map(stock.visit))).size).toBe(IDS.length);
  });

  test("a write through a view stands if its call succeeded", async () => {
    const { stock, sql } = await warmPool();
    const outcomes = await Promise.allSettled(range(40).map(stock.visit));
    expect(range(40).filter((id) => outcomes[id - 1].status === "fulfilled")).toEqual(IDS);
    expect((await sql("select stock_id from visit order by 1")).map((row) => row.stock_id)).toEqual(IDS);
  });

  test("a call that waits for a lock holds up no other", async () => {
    const { stock, url } = await warmPool();
    const blocker = connect(url);
    await blocker.sql("select pg_advisory_lock(10)");
    const waiting = new Set(IDS);
    const calls = Promise.all(IDS.map((id) => stock.visit(id).then(() => waiting.delete(id))));
    try {
      await expect.poll(() => [...waiting], { interval: 5, timeout: 20_000 }).toEqual([10]);
    } finally {
      await blocker.sql("select pg_advisory_unlock(10)");
      await calls;
    }
  });
});
