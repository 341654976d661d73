// Round trips that are saved, where no caller can tell.
import { column } from "sqlmap";
import { beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { createDatabase } from "../support/database.js";
import { openPool } from "../support/drivers.js";
import { rejection } from "../support/fixture.js";
import { account, daos, expectWhole, gate, range, RESET, schema } from "./support/bank.js";
import { startProxy } from "./support/proxy.js";

let admin;
beforeAll(async () => {
  admin = openPool(await createDatabase(schema));
  return admin.close;
});
beforeEach(async () => void (await admin.sql(RESET)));

/** `flights` has the text of all that the client sent between two answers. */
async function connect(config = {}, options = {}) {
  const proxy = await startProxy(admin.url);
  const pool = openPool(proxy.url, { max: 1, ...config });
  onTestFinished(() => expectWhole(pool.db).then(pool.close).then(proxy.stop));
  const bank = daos(pool.db, options);
  for (const call of [bank.accounts.balanceOf, (id) => bank.accounts.deposit(id, 0)])
    await Promise.all(range(config.max ?? 1).map(call));
  const flights = [""];
  proxy.fromClient = (chunk) => ((flights[flights.length - 1] += chunk.toString("latin1")), true);
  proxy.fromServer = () => (flights.at(-1) && flights.push(""), true);
  return { ...bank, pool: pool.db, proxy, trips: () => flights.filter(Boolean) };
}

const money = async () => (await admin.sql("select sum(balance)::int from account"))[0].sum;

describe("in a transaction", () => {
  test("BEGIN travels with the first statement, and overlapping calls travel together", async () => {
    const { db, trips } = await connect();
    const balances = await db.transaction(async (tx) => {
      const { accounts } = daos(tx);
      return [await accounts.balanceOf(1), ...(await Promise.all([accounts.deposit(2, 5), accounts.balanceOf(2)]))];
    });
    expect([balances, trips().length]).toEqual([[100, { balance: 105 }, 105], 3]);
    await db.transaction(() => {});
    expect(trips()).toHaveLength(3);
  });

  test("calls keep their order, also those that need several round trips or may not overlap", async () => {
    const { db } = await connect();
    const seen = await db.transaction((tx) => {
      const { accounts } = daos(tx);
      const patient = daos(tx, { timeoutMs: 60_000 }).accounts;
      return Promise.all([
        accounts.deposit(1, 1),
        accounts.balanceOf(1),
        daos(tx).entries.addAll([]),
        accounts.open(account(4, 7)),
        accounts.find(4),
        patient.deposit(1, 1),
        accounts.balanceOf(1),
        tx.execute("set local work_mem = '5MB'"),
        accounts.setBalance(1, 0),
        accounts.balanceOf(1),
      ]);
    });
    expect([seen[1], seen[4], seen[6], seen[9]]).toEqual([101, account(4, 7), 102, 0]);
  });

  test("a call behind one that fails, or behind a ROLLBACK, commits nothing", async () => {
    const { db } = await connect();
    for (const first of [(tx) => daos(tx).accounts.deposit(1, -1000), (tx) => tx.execute("rollback")]) {
      await rejection(
        db.transaction(async (tx) => {
          await daos(tx).accounts.balanceOf(1);
          await Promise.all([first(tx), daos(tx).accounts.deposit(2, 5)]);
        }),
      );
    }
    expect(await money()).toBe(300);
  });

  test.each(["statements", "a batch"])(
    "a refused BEGIN lets no write commit, even if the callback goes on: %s",
    async (first) => {
      const { db, proxy } = await connect();
      proxy.fromClient = (chunk) =>
        Buffer.from(chunk.toString("latin1").replace("begin read write", "begin read wrong"), "latin1");
      const work = async (tx) => {
        const { accounts } = daos(tx);
        const opening = first === "a batch" ? accounts.setBalances([1], [0]) : accounts.deposit(1, 5);
        await Promise.allSettled([opening, accounts.deposit(2, 5)]);
        await accounts.deposit(3, 5).catch(() => {});
      };
      expect(await rejection(db.transaction(work, { readOnly: false }))).toMatchObject({
        code: "42601",
        statement: "transaction",
      });
      expect([await money(), await db.transaction((tx) => daos(tx).accounts.balanceOf(1))]).toEqual([300, 100]);
    },
  );

  test("a lost connection rejects all that overlap", async () => {
    const { db, proxy } = await connect();
    let outcomes;
    await rejection(
      db.transaction(async (tx) => {
        await daos(tx).accounts.balanceOf(1);
        proxy.cutAfter("fromServer", 0);
        outcomes = await Promise.allSettled(range(3).map((id) => daos(tx).accounts.deposit(id, 1)));
      }),
    );
    expect([outcomes.map(({ status }) => status), await money()]).toEqual([Array(3).fill("rejected"), 300]);
  });
});

describe("shareConnections", () => {
  const SHARE = { shareConnections: true };

  test("each call has its own transaction, result and error", async () => {
    const { accounts, db, trips } = await connect({}, SHARE);
    const outcomes = await Promise.allSettled(
      [5, -1000, 7].map((amount, index) => accounts.deposit(index + 1, amount)),
    );
    expect(outcomes.map(({ value, reason }) => value?.balance ?? reason.code)).toEqual([105, "23514", 107]);
    expect([trips().length, await money()]).toEqual([1, 312]);
    const ids = await Promise.all(range(20).map(() => db.query("select txid_current()").one(column.number)));
    expect(new Set(ids).size).toBe(20);
  });

  test("all get past a stale statement", async () => {
    const { accounts } = await connect({ max: 2 }, SHARE);
    await admin.sql("alter table account alter balance type bigint");
    onTestFinished(async () => void (await admin.sql("alter table account alter balance type int")));
    expect(await Promise.all(range(30).map((n) => accounts.balanceOf(1 + (n % 3))))).toEqual(Array(30).fill(100));
  });

  test("cancelling one call fails no other", async () => {
    const { accounts, pool } = await connect({}, SHARE);
    const hasty = daos(pool, { ...SHARE, timeoutMs: 50 }).probes;
    const outcomes = await Promise.allSettled([hasty.sleep(600), accounts.balanceOf(1), accounts.balanceOf(2)]);
    expect(outcomes.map(({ value, reason }) => value ?? reason.name)).toEqual(["TimeoutError", 100, 100]);
  });

  test("a transaction is not kept waiting by calls that never end", async () => {
    const { accounts, db } = await connect({}, SHARE);
    const done = gate();
    let isDone = false;
    const callers = range(8).map(async () => {
      while (!isDone) await accounts.balanceOf(1).then(done.open);
    });
    await done.opened;
    expect(await db.transaction((tx) => daos(tx).accounts.balanceOf(2))).toBe(100);
    isDone = true;
    await Promise.all(callers);
  });

  test.each([
    ["no option", () => {}, {}],
    ["a listener for acquire", (pool) => pool.on("acquire", () => {}), SHARE],
    ["its own connect", (pool) => (pool.connect = pool.connect.bind(pool)), SHARE],
    [
      "its own query",
      async (pool) => {
        const client = await pool.connect();
        client.query = client.query.bind(client);
        client.release();
      },
      SHARE,
    ],
  ])("a pool with %s serves each caller alone", async (_, customise, options) => {
    const { accounts, pool, trips } = await connect({}, options);
    await customise(pool);
    expect([await Promise.all(range(3).map(accounts.balanceOf)), trips().length]).toEqual([[100, 100, 100], 3]);
  });
});
