import pg from "pg";
import { BindingError, NoRowsError, withOptions } from "sqlmap";
import { expect, test } from "vitest";
import { Refusal, total } from "../../../fixtures/bank/src/entries.js";
import { rejection } from "../../support/fixture.js";
import { account, range } from "../support/bank.js";

export function statements(bank) {
  test.each([true, false])("reads and writes, again and again, with prepare: %s", async (prepare) => {
    const accounts = prepare ? bank.accounts : withOptions(bank.accounts, { prepare });
    for (const id of [4, 5, 6]) {
      await accounts.open(account(id, 7));
      expect(await accounts.deposit(id, 3)).toEqual({ balance: 10 });
      expect(await accounts.find(id)).toEqual(account(id, 10));
      expect(await accounts.setBalance(-id, 0)).toBe(false);
    }
    expect(await accounts.find(7)).toBeNull();
  });

  test("concurrent callers get their own rows", async () => {
    const texts = range(64).map((n) => `caller ${n} ✓ ${"𝄞".repeat(n)}`);
    expect(await Promise.all(texts.map((text) => bank.probes.echo(text)))).toEqual(texts);
  });

  test("a value of megabytes goes both ways", async () => {
    const text = "größe €𝄞".repeat(150_000);
    expect((await bank.probes.echo(text)) === text).toBe(true);
  });

  test("a server error stays pg's, with the statement and the caller's stack", async () => {
    async function openTwice() {
      await bank.accounts.open(account(1));
    }
    const error = await rejection(openTwice());
    expect(error).toBeInstanceOf(pg.DatabaseError);
    expect(error).toMatchObject({ code: "23505", constraint: "account_pkey", statement: "AccountDao.open" });
    expect(error.stack).toContain("openTwice");
  });

  test("sqlmap's errors name the statement once, also in the stack", async () => {
    async function askForNobody() {
      await bank.accounts.balanceOf(9);
    }
    const error = await rejection(askForNobody());
    expect(error).toBeInstanceOf(NoRowsError);
    expect(error.message.split("AccountDao.balanceOf: ")).toEqual(["", expect.any(String)]);
    expect(error.stack).toMatch(/^NoRowsError: AccountDao\.balanceOf: [^]*askForNobody/);
    await expect(bank.accounts.find(undefined)).rejects.toThrow(BindingError);
  });

  test("an error in mid-result gives no rows, and leaves the connection usable", async () => {
    await expect(bank.probes.failAt(3000)).rejects.toMatchObject({ code: "22012" });
    expect(await bank.sql("select 1 as n")).toEqual([{ n: 1 }]);
    expect(await bank.probes.count(3000)).toEqual(range(3000));
  });

  test("a codec or a reducer may throw in mid-result, and a reducer's error passes through unchanged", async () => {
    await bank.sql("insert into entry (account_id, amount, memo) values (1, 0, 'rude'), (1, 2, 'kind')");
    await expect(bank.entries.listPolitely()).rejects.toMatchObject({ column: "memo", cause: expect.any(Refusal) });
    const error = await rejection(bank.db.query("select amount from entry").reduceRows(total));
    expect(error).toEqual(new Refusal("an entry has no amount"));
    expect(error).not.toHaveProperty("statement");
    expect(await bank.entries.list()).toHaveLength(2);
  });

  test("pg's type parsers have no effect", async () => {
    const original = pg.types.getTypeParser(23);
    pg.types.setTypeParser(23, () => "wrong");
    try {
      expect(await bank.accounts.ids()).toEqual([1, 2, 3]);
    } finally {
      pg.types.setTypeParser(23, original);
    }
  });

  test("onQuery hears of each call once", async () => {
    const events = [];
    const accounts = withOptions(bank.accounts, { onQuery: (event) => events.push(event) });
    await accounts.ids();
    await accounts.openAll([account(4), account(5)]);
    for await (const { id } of accounts.all()) if (id === 2) break;
    const error = await rejection(accounts.open(account(1)));
    expect(events.map(({ statement, rowCount, error }) => [statement, rowCount, error])).toEqual([
      ["AccountDao.ids", 3, undefined],
      ["AccountDao.openAll", 2, undefined],
      ["AccountDao.all", 5, undefined],
      ["AccountDao.open", 0, error],
    ]);
    expect(events[0]).toMatchObject({ sql: expect.stringContaining("from account"), durationMs: expect.any(Number) });
  });

  test("a signal that is aborted already sends nothing", async () => {
    const reason = new Error("too late");
    const accounts = withOptions(bank.accounts, { signal: AbortSignal.abort(reason) });
    await expect(accounts.open(account(4))).rejects.toBe(reason);
    await expect(accounts.openAll([account(5)])).rejects.toBe(reason);
    expect(await bank.count("account")).toBe(3);
  });

  test("ad hoc SQL that could only hang or overflow is refused", async () => {
    await expect(bank.db.execute("/* load */ COPY entry FROM STDIN")).rejects.toThrow("Use @SqlCopy");
    await expect(bank.db.execute("/* a /* b */ c */ COPY entry FROM STDIN")).rejects.toThrow("Use @SqlCopy");
    await expect(bank.db.execute("select 1", range(65_536))).rejects.toThrow(BindingError);
  });
}
