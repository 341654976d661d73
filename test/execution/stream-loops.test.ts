// What the body of a stream's loop may do with the pool or the client that the stream is on.
import { beforeAll, describe, expect, test } from "vitest";
import { createDatabase } from "../support/database.js";
import { daos, expectWhole, gate, range, RESET, schema } from "./support/bank.js";
import { poolPaths } from "./support/paths.js";

let url;
beforeAll(async () => void (url = await createDatabase(`${schema}; ${RESET}`)));

describe.each(poolPaths)("$name", ({ connect }) => {
  /** Reads a stream to its end, and calls `body` for its first row, its last, and each 500th. */
  async function loop(probes, count, body) {
    const seen = [];
    for await (const n of probes.countSlowly(count)) {
      seen.push(n);
      if (n === 1 || n === count || n % 500 === 0) await body(n);
    }
    expect(seen).toEqual(range(count));
  }

  test.each([3, 1000, 2500])("a call works on a pool of one, with %i rows", async (count) => {
    const pool = connect(url).db;
    const { probes } = daos(pool);
    await loop(probes, count, async (n) => expect(await probes.echo(`${n}`)).toBe(`${n}`));
    await expectWhole(pool);
  });

  test("calls work in as many streams as the pool has connections", async () => {
    const pool = connect(url, { max: 3 }).db;
    const { probes } = daos(pool);
    const started = range(3).map(gate);
    const read = ({ open }) =>
      loop(probes, 2500, async (n) => {
        open();
        await Promise.all(started.map(({ opened }) => opened));
        expect(await probes.echo(`${n}`)).toBe(`${n}`);
      });
    await Promise.all(started.map(read));
    await expectWhole(pool);
  });

  test("a write in the loop stands after the loop has thrown", async () => {
    const { probes, accounts, db } = daos(connect(url).db);
    const before = await accounts.balanceOf(1);
    const failure = loop(probes, 2500, async () => {
      await accounts.deposit(1, 1);
      await db.transaction((tx) => daos(tx).accounts.deposit(1, 1));
      throw new Error("enough");
    });
    await expect(failure).rejects.toThrow("enough");
    expect(await accounts.balanceOf(1)).toBe(before + 2);
  });

  test("two streams that start together do not wait for each other", async () => {
    const { probes } = daos(connect(url).db, { fetchSize: 2 });
    const streams = [5, 5].map((count) => probes.countSlowly(count)[Symbol.asyncIterator]());
    const firsts = await Promise.all(streams.map((stream) => stream.next()));
    await Promise.all(streams.map((stream) => stream.return()));
    expect(firsts.map(({ value }) => value)).toEqual([1, 1]);
  });

  test("the application's own query in a stream's loop gets the connection", async () => {
    const pool = connect(url);
    const seen = [];
    for await (const n of daos(pool.db, { fetchSize: 2 }).probes.countSlowly(3))
      seen.push(...(await pool.sql("select $1::int as n", [n])));
    expect(seen).toEqual([{ n: 1 }, { n: 2 }, { n: 3 }]);
  });

  test("an unrelated caller is served, not refused", async () => {
    const { probes } = daos(connect(url).db);
    const [reading, asked] = [gate(), gate()];
    const stream = loop(probes, 2500, () => (reading.open(), asked.opened));
    await reading.opened;
    const unrelated = probes.echo("unrelated");
    setImmediate(asked.open);
    expect(await Promise.all([unrelated, stream])).toEqual(["unrelated", undefined]);
  });

  test.each(["commit; begin", "rollback; begin", "commit and chain"])(
    "leaving after the application's own %s spares its next transaction",
    async (sql) => {
      const client = await connect(url).db.connect();
      try {
        await client.query("begin");
        for await (const n of daos(client, { fetchSize: 5 }).probes.countSlowly(50)) {
          await client.query(sql);
          if (n === 1) break;
        }
        expect((await client.query("commit")).command).toBe("COMMIT");
      } finally {
        client.release();
      }
    },
  );
});
