import { SchemaDriftError } from "sqlmap";
import { afterEach, beforeEach, expect, test } from "vitest";
import { rejection } from "../../support/fixture.js";
import { account, collect, daos, range, schema } from "../support/bank.js";

export function drift(bank) {
  const retype = (column, type, using = column) =>
    bank.sql(`alter table account alter ${column} type ${type} using ${using}`);
  const onEveryConnection = (call) => Promise.all(range(4).map(call));

  beforeEach(async () => {
    await onEveryConnection(() => bank.accounts.find(1));
    await onEveryConnection(() => bank.accounts.balanceOf(1));
    await onEveryConnection(() => bank.accounts.setBalance(1, 100));
  });
  afterEach(async () => {
    await bank.sql(`drop table entry, account; drop function announce; ${schema}`);
    // Meets the change, so that the next test starts with no stale statement.
    await bank.accounts.find(1);
  });

  test("added and widened columns change nothing", async () => {
    await bank.sql("alter table account add note text, alter owner type text, alter balance type numeric");
    expect(await onEveryConnection(() => bank.accounts.find(1))).toEqual(
      Array(4).fill({ id: 1, owner: "Ada", balance: 100 }),
    );
  });

  test("a widened column takes the values that it now holds", async () => {
    await bank.accounts.existing([1]);
    await bank.sql("alter table account alter balance type bigint, alter id type bigint");
    expect(await bank.accounts.existing([1, 2 ** 40])).toEqual([1]);
    await bank.accounts.setBalance(1, 2 ** 40);
    expect(await bank.accounts.balanceOf(1)).toBe(2 ** 40);
  });

  test("a value that is simply too large is the server's error", async () => {
    await expect(bank.accounts.setBalance(1, 2 ** 40)).rejects.toMatchObject({ code: "22003" });
  });

  test("a lost statement is prepared again", async () => {
    await onEveryConnection(() => bank.sql("deallocate all"));
    expect(await onEveryConnection(() => bank.accounts.balanceOf(1))).toEqual([100, 100, 100, 100]);
  });

  test("in a transaction it is a SchemaDriftError", async () => {
    await retype("balance", "bigint");
    const error = await rejection(bank.db.transaction((tx) => daos(tx).accounts.find(1)));
    expect(error).toBeInstanceOf(SchemaDriftError);
    expect(error.statement).toBe("AccountDao.find");
  });

  test("one retry gets past all the stale statements", async () => {
    await retype("balance", "bigint");
    const work = async (tx) => [(await daos(tx).accounts.find(1)).balance, await daos(tx).accounts.balanceOf(2)];
    expect(await bank.db.transaction(work, { retries: 1 })).toEqual([100, 100]);
  });

  test("an incompatible column is an error until it is put right", async () => {
    await retype("owner", "integer", "7");
    const drifted = { name: "SchemaDriftError", column: "owner" };
    await expect(bank.accounts.find(1)).rejects.toMatchObject(drifted);
    await expect(bank.accounts.find(9)).rejects.toMatchObject(drifted);
    await expect(collect(bank.accounts.all())).rejects.toMatchObject(drifted);
    await retype("owner", "text");
    expect(await bank.accounts.find(1)).toEqual({ ...account(1, 100), owner: "7" });
  });

  test("a missing column is the server's error", async () => {
    await bank.sql("alter table account drop owner");
    await expect(bank.accounts.find(1)).rejects.toMatchObject({ code: "42703" });
  });
}
