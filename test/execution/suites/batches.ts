import { BindingError } from "sqlmap";
import { expect, test } from "vitest";
import { Refusal } from "../../../fixtures/bank/src/entries.js";
import { rejection } from "../../support/fixture.js";
import { account, collect, daos, entry, range } from "../support/bank.js";

export function batches(bank) {
  test("returns the total, each count, or the rows in input order", async () => {
    expect(await bank.accounts.openAll([account(4), account(5)])).toBe(2);
    expect(await bank.accounts.setBalances([1, 9, 2], [5, 6, 7])).toEqual([1, 0, 1]);
    const entries = [entry(3, "c"), entry(1), entry(2, "")];
    expect(await bank.entries.addAll(entries)).toEqual(entries);
    expect(await bank.entries.addUp(1, [1, 2, 3])).toBe(6);
    expect(await collect(bank.entries.addEach(1, [9, 8]))).toEqual([9, 8]);
  });

  test("an empty batch gives an empty result", async () => {
    expect(await bank.accounts.openAll([])).toBe(0);
    expect(await bank.entries.addAll([])).toEqual([]);
  });

  test("an item that the server refuses is named, and nothing stands", async () => {
    const accounts = range(300, 4).map((id) => ({ ...account(id), owner: "x".repeat(100) }));
    const error = await rejection(bank.accounts.openAll([...accounts, account(2), account(999)]));
    expect(error).toMatchObject({ code: "23505", item: 300, statement: "AccountDao.openAll" });
    expect(error.message).toContain("index 300");
    expect(await bank.count("account")).toBe(3);
  });

  test("bad arguments are refused before anything is sent", async () => {
    const error = await rejection(bank.accounts.openAll([account(4), { ...account(5), owner: undefined }]));
    expect(error).toBeInstanceOf(BindingError);
    expect(error).toMatchObject({ item: 1, message: expect.stringMatching(/^AccountDao\.openAll: .*index 1/) });
    await expect(bank.accounts.setBalances([1, 2], [0])).rejects.toMatchObject({ parameter: "balances" });
    await expect(bank.accounts.openAll(null)).rejects.toThrow("is not an array");
    await expect(bank.entries.addPolitely([entry(1), entry(2, "rude")])).rejects.toThrow("that is rude");
    expect([await bank.count("account"), await bank.count("entry")]).toEqual([3, 0]);
  });

  test("a reducer that throws leaves nothing written", async () => {
    await expect(bank.entries.addUp(1, [1, 2, 0])).rejects.toThrow(Refusal);
    expect(await bank.count("entry")).toBe(0);
  });

  test("in a transaction, a failed batch undoes itself alone", async () => {
    await bank.db.transaction(async (tx) => {
      const { accounts } = daos(tx);
      await accounts.open(account(4));
      await expect(accounts.openAll([account(5), account(1)])).rejects.toMatchObject({ item: 1 });
      await accounts.openAll([account(6)]);
    });
    expect(await bank.accounts.ids()).toEqual([1, 2, 3, 4, 6]);
  });

  test("does not deadlock when RETURNING fills the socket", async () => {
    const entries = range(120).map((amount) => entry(amount, "m".repeat(100_000)));
    const returned = await bank.entries.addAll(entries);
    expect(returned.map(({ amount, memo }) => [amount, memo.length])).toEqual(range(120).map((n) => [n, 100_000]));
  });
}
