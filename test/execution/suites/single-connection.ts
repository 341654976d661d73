import { expect, test } from "vitest";
import { account, collect, daos, entry, gate } from "../support/bank.js";

export function singleConnection(bank) {
  test("other callers wait for a transaction, and are not rolled back with it", async () => {
    const [begun, asked] = [gate(), gate()];
    const undone = bank.db.transaction(async (tx) => {
      await daos(tx).accounts.open(account(4));
      begun.open();
      await asked.opened;
      throw new Error("undo");
    });
    await begun.opened;
    const others = [bank.accounts.open(account(5)), bank.db.transaction((tx) => daos(tx).accounts.open(account(6)))];
    const impatient = daos(bank.db, { timeoutMs: 1 }).accounts.open(account(7));
    await expect(impatient).rejects.toMatchObject({ name: "TimeoutError" });
    asked.open();
    await Promise.all([expect(undone).rejects.toThrow("undo"), ...others]);
    expect(await bank.accounts.ids()).toEqual([1, 2, 3, 5, 6]);
  });

  test("nothing commits the application's own BEGIN", async () => {
    await bank.sql("begin");
    await bank.accounts.open(account(4));
    await bank.db.transaction((tx) => daos(tx).accounts.open(account(5)));
    await expect(bank.db.transaction((tx) => daos(tx).accounts.open(account(1)))).rejects.toThrow("duplicate");
    await bank.accounts.openAll([account(6)]);
    await bank.entries.load([entry(1)]);
    expect(await collect(bank.accounts.all())).toHaveLength(6);
    await bank.sql("rollback");
    expect([await bank.count("account"), await bank.count("entry")]).toEqual([3, 0]);
  });

  test.each([undefined, 60_000])("no call outlives the application's ROLLBACK (timeoutMs: %s)", async (timeoutMs) => {
    const { accounts, db } = daos(bank.db, { timeoutMs });
    await bank.sql("begin");
    const calls = [
      accounts.setBalance(1, -1),
      ...[4, 5, 6].map((id) => accounts.open(account(id))),
      accounts.openAll([account(7)]),
      db.transaction((tx) => daos(tx).accounts.open(account(8))),
    ];
    await Promise.all(calls).catch(() => bank.sql("rollback"));
    expect(await accounts.ids()).toEqual([1, 2, 3]);
    expect((await Promise.allSettled(calls)).filter(({ status }) => status === "fulfilled")).toEqual([]);
  });

  test("a call may follow a COMMIT that is still queued", async () => {
    await bank.sql("begin");
    await bank.accounts.open(account(4));
    await Promise.all([bank.sql("commit"), bank.accounts.deposit(4, 1)]);
    expect(await bank.accounts.balanceOf(4)).toBe(1);
  });

  test.skipIf(bank.driver.name === "PGlite")("a transaction stops where the application ends it", async () => {
    await bank.sql("begin");
    const cutShort = bank.db.transaction(async (tx) => {
      await Promise.all([bank.sql("rollback"), daos(tx).accounts.open(account(4))]);
    });
    await expect(cutShort).rejects.toThrow("AccountDao.open: its transaction has ended");
    const undone = bank.db.transaction((tx) => tx.execute("rollback"));
    await expect(undone).rejects.toThrow("its transaction has ended");
    expect(await bank.accounts.ids()).toEqual([1, 2, 3]);
  });

  test("a BEGIN that is still queued counts too", async () => {
    await Promise.all([bank.sql("begin"), bank.db.transaction((tx) => daos(tx).accounts.open(account(4)))]);
    await bank.sql("rollback");
    expect(await bank.count("account")).toBe(3);
  });

  test("plain queries may be queued before and after", async () => {
    const calls = [bank.sql("select 1 as n"), bank.accounts.ids(), bank.sql("select 2 as n"), bank.probes.echo("3")];
    expect(await Promise.all(calls)).toEqual([[{ n: 1 }], [1, 2, 3], [{ n: 2 }], "3"]);
  });

  test("notifications arrive", async () => {
    const heard = gate();
    if (bank.plain.listen) await bank.plain.listen("news", heard.open);
    else bank.plain.once("notification", ({ payload }) => heard.open(payload));
    await bank.sql("listen news");
    await bank.db.execute("select pg_notify('news', $1)", ["größe"]);
    expect(await heard.opened).toBe("größe");
  });

  // PGlite does not report changes of settings.
  test.skipIf(bank.driver.name === "PGlite")("a client_encoding other than UTF8 is refused", async () => {
    await bank.db.execute("set client_encoding = 'SQL_ASCII'");
    await expect(bank.probes.echo("é")).rejects.toThrow("client_encoding is SQL_ASCII");
    await bank.sql("set client_encoding = 'UTF8'");
    expect(await bank.probes.echo("é")).toBe("é");
  });

  if (bank.driver.name !== "PGlite") return;

  test("waits for a transaction of PGlite's own, whose object it refuses", async () => {
    let waiting;
    await bank.plain.transaction(async (tx) => {
      expect(() => daos(tx)).toThrow("database(pglite).transaction");
      waiting = bank.accounts.open(account(4));
      await tx.rollback();
    });
    await waiting;
    expect(await bank.count("account")).toBe(4);
  });
}
