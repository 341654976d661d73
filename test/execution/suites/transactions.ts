import { databaseOf, SqlmapError } from "sqlmap";
import { expect, test } from "vitest";
import { rejection } from "../../support/fixture.js";
import { account, daos, range } from "../support/bank.js";

const raise = (code) => `do $$ begin raise exception 'conflict' using errcode = '${code}'; end $$`;

export function transactions(bank) {
  const open = (tx, id) => daos(tx).accounts.open(account(id));

  test("commits when the callback returns, and rolls back when it throws", async () => {
    expect(await bank.db.transaction((tx) => open(tx, 4).then(() => "done"))).toBe("done");
    const undo = new Error("undo");
    await expect(bank.db.transaction((tx) => open(tx, 5).then(() => Promise.reject(undo)))).rejects.toBe(undo);
    expect(await bank.accounts.ids()).toEqual([1, 2, 3, 4]);
  });

  test("sets the isolation and read-only mode", async () => {
    const settings = (tx) =>
      Promise.all(["transaction_isolation", "transaction_read_only"].map(daos(tx).probes.setting));
    expect(await bank.db.transaction(settings, { isolation: "serializable", readOnly: true })).toEqual([
      "serializable",
      "on",
    ]);
    expect(await bank.db.transaction(settings)).toEqual(["read committed", "off"]);
  });

  test("a savepoint may be read-only, but cannot raise the isolation", async () => {
    await bank.db.transaction(async (tx) => {
      await expect(tx.transaction((inner) => open(inner, 4), { readOnly: true })).rejects.toMatchObject({
        code: "25006",
      });
      await tx.transaction((inner) => daos(inner).accounts.ids(), { readOnly: true });
      await expect(tx.transaction(() => {}, { isolation: "serializable" })).rejects.toThrow("inside a read committed");
      await open(tx, 5);
    });
    expect(await bank.accounts.ids()).toEqual([1, 2, 3, 5]);
  });

  test("sibling savepoints run one at a time, and fail alone", async () => {
    const steps = [];
    await bank.db.transaction(async (tx) => {
      const sibling = (id) =>
        tx.transaction(async (inner) => {
          steps.push(id);
          await inner.transaction((innermost) => open(innermost, id));
          steps.push(id);
          if (id === 5) await open(inner, 1);
        });
      await Promise.allSettled([sibling(4), sibling(5), open(tx, 7), sibling(6)]);
    });
    expect(steps).toEqual([4, 4, 5, 5, 6, 6]);
    expect(await bank.accounts.ids()).toEqual([1, 2, 3, 4, 6, 7]);
  });

  test("tx is refused inside its own savepoint", async () => {
    await bank.db.transaction((tx) => expect(tx.transaction(() => open(tx, 4))).rejects.toThrow("outer handle"));
    expect(await bank.count("account")).toBe(3);
  });

  test("tx refuses work after its end, but finishes what was started", async () => {
    let started;
    const tx = await bank.db.transaction((tx) => {
      started = Promise.all([open(tx, 4), open(tx, 5), tx.transaction((inner) => open(inner, 6))]);
      return tx;
    });
    await started;
    await expect(open(tx, 7)).rejects.toThrow("AccountDao.open: its transaction has ended");
    await expect(daos(tx).accounts.openAll([])).rejects.toThrow("has ended");
    await expect(tx.transaction(() => {})).rejects.toThrow("has ended");
    expect(await bank.accounts.ids()).toEqual(range(6));
  });

  test("a swallowed database error rejects the transaction or the savepoint", async () => {
    const swallow = async (tx) => {
      await open(tx, 4);
      await open(tx, 1).catch(() => {});
    };
    const error = await rejection(bank.db.transaction(swallow));
    expect(error).toBeInstanceOf(SqlmapError);
    expect(error.cause.code).toBe("23505");
    await bank.db.transaction(async (tx) => {
      await expect(tx.transaction(swallow)).rejects.toThrow("was rolled back");
      await open(tx, 5);
    });
    expect(await bank.accounts.ids()).toEqual([1, 2, 3, 5]);
  });

  test("an error at COMMIT rejects", async () => {
    const work = async (tx) => {
      await tx.execute("create table deferred (n int unique deferrable initially deferred)");
      await tx.execute("insert into deferred values (1), (1)");
    };
    await expect(bank.db.transaction(work)).rejects.toMatchObject({ code: "23505", statement: "transaction" });
    expect(await bank.sql("select to_regclass('deferred') as found")).toEqual([{ found: null }]);
  });

  test.each([
    ["40001", 3],
    ["40P01", 3],
    ["23505", 1],
  ])("with two retries, error %s makes %i attempts, all at the outermost level", async (code, expected) => {
    let attempts = 0;
    const fail = (inner) => (attempts++, inner.execute(raise(code)));
    const work = (tx) => tx.transaction(fail, { retries: 5 });
    await expect(bank.db.transaction(work, { retries: 2 })).rejects.toMatchObject({ code });
    expect(attempts).toBe(expected);
  });

  test("concurrent @Transaction methods lose no update", async () => {
    await Promise.all(range(6).map((n) => bank.teller.transfer(1 + (n % 2), 3, n)));
    await expect(bank.teller.transfer(1, 2, 1000)).rejects.toMatchObject({ code: "23514" });
    expect(await Promise.all([1, 2, 3].map(bank.accounts.balanceOf))).toEqual([88, 91, 121]);
  });

  test("the outer handle never joins, and tx keeps its options", async () => {
    const names = [];
    const db = databaseOf(bank.accounts).with({ onQuery: ({ statement }) => names.push(statement) });
    const work = async (tx) => {
      await open(tx.with({ fetchSize: 5 }), 4);
      throw await bank.accounts.find(4).catch((error) => error.message);
    };
    const seen = await rejection(db.transaction(work));
    expect(seen).toEqual(bank.driver.single ? expect.stringContaining("outer handle") : null);
    expect(names).toEqual(["AccountDao.open"]);
  });
}
