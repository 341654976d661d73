// A process may load sqlmap twice: as ESM and as CommonJS, or from two bundles.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { build } from "esbuild";
import { beforeAll, beforeEach, expect, inject, test } from "vitest";
import { onEachDriver } from "../support/fixture.js";
import { account, daos, gate, RESET } from "./support/bank.js";

const repository = path.join(import.meta.dirname, "../..");

let second;
beforeAll(async () => {
  const folder = fs.mkdtempSync(path.join(inject("scratch"), "copy-"));
  fs.symlinkSync(path.join(repository, "node_modules"), path.join(folder, "node_modules"), "junction");
  const outfile = path.join(folder, "copy.cjs");
  await build({
    stdin: {
      contents: 'export * from "sqlmap"; export * from "./fixtures/bank/src/accounts.sqlmap.js";',
      resolveDir: repository,
    },
    absWorkingDir: repository,
    alias: { sqlmap: "./runtime/index.ts", "sqlmap/runtime": "./runtime/generated.ts" },
    external: ["pg"],
    bundle: true,
    platform: "node",
    outfile,
  });
  second = createRequire(import.meta.url)(outfile);
});

onEachDriver("bank", (connection) => {
  beforeEach(async () => void (await connection.sql(RESET)));

  test("one takes the other's Database, with its options", async () => {
    const statements = [];
    const { db } = daos(connection.db, { onQuery: ({ statement }) => statements.push(statement) });
    expect(await second.createAccountDao(db).balanceOf(1)).toBe(100);
    expect(statements).toEqual(["AccountDao.balanceOf"]);
    expect(await daos(second.database(connection.db)).accounts.balanceOf(1)).toBe(100);
  });

  test("one joins the other's transaction", async () => {
    const { db, accounts } = daos(connection.db);
    const failure = db.transaction(async (tx) => {
      await second.createAccountDao(tx).deposit(1, 5);
      await second.database(tx).transaction((inner) => second.createAccountDao(inner).openAll([account(4)]));
      throw new Error(`saw ${await daos(tx).accounts.balanceOf(1)} and ${await daos(tx).accounts.ids()}`);
    });
    await expect(failure).rejects.toThrow("saw 105 and 1,2,3,4");
    expect([await accounts.balanceOf(1), await accounts.ids()]).toEqual([100, [1, 2, 3]]);
  });

  test("both prepare and run the same statement on one connection", async () => {
    const both = [daos(connection.db).accounts, second.createAccountDao(connection.db)];
    for (const accounts of [...both, ...both]) expect(await accounts.find(2)).toMatchObject({ owner: "Bo" });
  });

  test("a call of one stays out of the other's transaction", async () => {
    const { db, accounts } = daos(connection.db);
    const [begun, called] = [gate(), gate()];
    const failure = db.transaction(async (tx) => {
      begun.open();
      await called.opened;
      await daos(tx).accounts.ids();
      throw new Error("undone");
    });
    await begun.opened;
    const write = second.createAccountDao(connection.db).setBalance(1, 7);
    setImmediate(called.open);
    await expect(failure).rejects.toThrow("undone");
    expect([await write, await accounts.balanceOf(1)]).toEqual([true, 7]);
  });
});
