import { expect, test } from "vitest";
import { Refusal } from "../../../fixtures/bank/src/entries.js";
import { collect, daos, entry, expectWhole, range } from "../support/bank.js";

export function streams(bank) {
  test.each([1, 3, 4, undefined])("yields every row with a fetchSize of %s", async (fetchSize) => {
    const { probes } = daos(bank.db, { fetchSize });
    expect(await collect(probes.countSlowly(9))).toEqual(range(9));
    expect(await collect(probes.countSlowly(0))).toEqual([]);
  });

  test("a folded root is whole, though its rows span fetches", async () => {
    await bank.entries.load([...range(5).map((n) => entry(n)), { ...entry(6), accountId: 3 }]);
    const ledgers = await collect(daos(bank.db, { fetchSize: 2 }).accounts.ledgers());
    expect(ledgers.map(({ entries }) => entries.map(({ amount }) => amount))).toEqual([range(5), [], [6]]);
  });

  test("fetches only as far as the reader goes, and a break frees all", async () => {
    const counts = [];
    const { probes } = daos(bank.db, { fetchSize: 10, onQuery: ({ rowCount }) => counts.push(rowCount) });
    probes.countSlowly(5);
    for await (const n of probes.countSlowly(10_000)) if (n === 15) break;
    expect(counts).toEqual([20]);
    expect(await bank.sql("select name from pg_cursors where name like 'sqlmap%'")).toEqual([]);
  });

  test("statements run between the fetches of a transaction's streams", async () => {
    await bank.db.transaction(async (tx) => {
      const { accounts, probes } = daos(tx, { fetchSize: 1 });
      for await (const { id } of accounts.all()) {
        for await (const n of probes.countSlowly(2)) await accounts.deposit(id, n);
      }
    });
    expect(await Promise.all([1, 2, 3].map(bank.accounts.balanceOf))).toEqual([103, 103, 103]);
  });

  test("outside a transaction, the reader's writes stand though the stream fails", async () => {
    await bank.entries.load([entry(1), entry(2), entry(3, "rude")]);
    const read = async () => {
      for await (const { amount } of daos(bank.db, { fetchSize: 1 }).entries.streamPolitely()) {
        await bank.accounts.deposit(1, amount);
        await bank.sql("update account set balance = balance + 10 where id = 1");
      }
    };
    await expect(read()).rejects.toMatchObject({ cause: expect.any(Refusal) });
    expect(await bank.accounts.balanceOf(1)).toBe(123);
  });

  test("streams statements that write or lock", async () => {
    await bank.entries.load([entry(1), entry(2)]);
    expect(await collect(bank.entries.drain())).toEqual([1, 2]);
    expect(await bank.count("entry")).toBe(0);
    expect(await collect(bank.accounts.lockAll())).toEqual([1, 2, 3]);
  });

  test("a stream does not outlive its transaction", async () => {
    const rest = await bank.db.transaction(async (tx) => {
      const iterator = daos(tx, { fetchSize: 1 }).probes.countSlowly(3)[Symbol.asyncIterator]();
      await iterator.next();
      return iterator;
    });
    await expect(rest.next()).rejects.toThrow("ProbeDao.countSlowly: its transaction has ended");
  });

  test("an abort frees the connection of a reader that has paused", async () => {
    const controller = new AbortController();
    const iterator = daos(bank.db, { signal: controller.signal }).probes.countSlowly(5000)[Symbol.asyncIterator]();
    await iterator.next();
    controller.abort();
    await expectWhole(bank.plain);
    await expect(iterator.next()).rejects.toBe(controller.signal.reason);
  });
}
