import { BindingError } from "sqlmap";
import { expect, test } from "vitest";
import { daos, entry, range } from "../support/bank.js";

/** Enough to need several pieces. */
const many = () => range(1500).map((amount) => entry(amount, "memo ".repeat(20)));

async function* later(items, end = () => {}) {
  yield* items;
  end();
}

export function copies(bank) {
  test("keeps text as it is", async () => {
    const entries = ["a\tb\nc\rd", "\\N", "\\.", "", null, "\\\\ größe 𝄞 '\""].map((memo, n) => entry(n, memo));
    expect(await bank.entries.load(entries)).toBe(6);
    expect(await bank.entries.list()).toEqual(entries);
  });

  test("loads any iterable, an empty one too", async () => {
    expect(await bank.entries.load(later(many()))).toBe(1500);
    expect(await bank.entries.load(new Set([entry(1)]))).toBe(1);
    expect(await bank.entries.load([])).toBe(0);
    expect(await bank.count("entry")).toBe(1501);
    await expect(bank.entries.load(entry(1))).rejects.toThrow(BindingError);
  });

  test("a source, a binder or a server that refuses loads nothing", async () => {
    const broken = new Error("the file ends early");
    const source = later(many(), () => {
      throw broken;
    });
    await expect(bank.entries.load(source)).rejects.toBe(broken);
    await expect(bank.entries.load([...many(), entry(undefined)])).rejects.toMatchObject({ item: 1500 });
    const orphan = { ...entry(1), accountId: 9 };
    await expect(bank.entries.load([...many(), orphan])).rejects.toMatchObject({
      code: "23503",
      statement: "EntryDao.load",
    });
    expect(await bank.count("entry")).toBe(0);
  });

  test("a timeout ends a load whose source is silent", async () => {
    async function* silent() {
      yield* many();
      await new Promise(() => {});
    }
    const { entries } = daos(bank.db, { timeoutMs: 50 });
    await expect(entries.load(silent())).rejects.toMatchObject({ name: "TimeoutError" });
    expect(await bank.count("entry")).toBe(0);
  });

  test("a source that never waits does not starve the event loop", async () => {
    let starved = 0;
    function* large() {
      for (let piece = 0; piece < 5; piece++) {
        let turned = false;
        setImmediate(() => (turned = true));
        yield entry(1, "x".repeat(70_000));
        if (!turned) starved++;
      }
    }
    expect([await bank.entries.load(large()), starved]).toEqual([5, 0]);
  });

  test("a source that needs the COPY's own connection never hangs", async () => {
    await bank.db.transaction(async (tx) => {
      async function* onePerAccount() {
        for await (const { id } of daos(tx).accounts.all()) yield entry(id);
      }
      const loading = daos(tx).entries.load(onePerAccount());
      if (bank.driver.name === "PGlite") expect(await loading).toBe(3);
      else await expect(loading).rejects.toThrow("source of a COPY");
    });
  });
}
