// After each fault the caller has a rejection, no partial write stands, and the pool is whole.
import { column } from "sqlmap";
import { afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { createDatabase } from "../support/database.js";
import { openFallback, openPool } from "../support/drivers.js";
import { rejection } from "../support/fixture.js";
import { account, collect, daos, entry, expectWhole, gate, range, RESET, schema } from "./support/bank.js";
import { hasPgBouncer, startPgBouncer } from "./support/pgbouncer.js";
import { startProxy } from "./support/proxy.js";

let admin, proxy;
beforeAll(async () => {
  admin = openPool(await createDatabase(schema), { application_name: "admin" });
  proxy = await startProxy(admin.url);
  return () => admin.close().then(proxy.stop);
});
beforeEach(async () => void (await admin.sql(RESET)));

const VICTIMS = "pg_stat_activity where datname = current_database() and application_name = 'victim'";
const bulky = (count) => range(count).map((amount) => entry(amount, "m".repeat(1000)));
const totals = async () =>
  (await admin.sql("select (select count(*)::int from entry) as entries, sum(balance)::int as money from account"))[0];

async function waitFor(event) {
  const waiting = () => admin.sql(`select from ${VICTIMS} and wait_event = '${event}'`);
  await expect.poll(waiting, { interval: 5, timeout: 20_000 }).not.toEqual([]);
}

const faults = {
  "the backend is ended": () => admin.sql(`select pg_terminate_backend(pid) from ${VICTIMS}`),
  "the socket is cut": async () => proxy.cut(),
};

describe.each([
  ["bytes", openPool, {}],
  ["fallback", openFallback, {}],
  ["pipeline", openPool, { pipeline: true }],
])("%s", (_, open, config) => {
  let pool, bank;
  beforeEach(() => {
    pool = open(proxy.url, { ...config, max: 1, application_name: "victim" });
    // No error may reach the pool, where it would crash an application that does not listen.
    pool.db.removeAllListeners("error");
    bank = daos(pool.db);
  });
  afterEach(async () => {
    await expectWhole(pool.db);
    expect(await bank.probes.echo("alive")).toBe("alive");
    // The pool is done before its sockets are, so they may still hear of what follows.
    pool.db.on("error", () => {});
    await pool.close();
    await admin.sql(`select pg_terminate_backend(pid, 10000) from ${VICTIMS}`);
    expect(await totals()).toEqual({ entries: 0, money: 300 });
  });

  describe.each(Object.entries(faults))("%s", (_, strike) => {
    test("in mid-result", async () => {
      const sql = "select n, pg_sleep(case n when 5000 then 600 else 0 end) from generate_series(1, 6000) n";
      const failure = rejection(bank.db.execute(sql));
      await waitFor("PgSleep").then(strike);
      expect(await failure).toMatchObject({ statement: "execute" });
    });

    test("in mid-batch", async () => {
      const blocker = await admin.db.connect();
      await blocker.query("begin; select from account where id = 3 for update");
      const failure = rejection(bank.accounts.setBalances([1, 2, 3], [0, 0, 0]));
      await waitFor("transactionid").then(strike);
      expect(await failure).toMatchObject({ statement: "AccountDao.setBalances" });
      await blocker.query("rollback").finally(() => blocker.release());
    });

    test("in mid-COPY", async () => {
      async function* source() {
        yield* bulky(200);
        await strike();
        for (;;) yield* bulky(1);
      }
      expect(await rejection(bank.entries.load(source()))).toMatchObject({ statement: "EntryDao.load" });
    });

    test("in mid-stream", async () => {
      const read = async () => {
        for await (const n of bank.probes.countSlowly(100_000_000)) if (n === 1500) await strike();
      };
      expect(await rejection(read())).toMatchObject({ statement: "ProbeDao.countSlowly" });
    });

    test("in mid-transaction, which is not retried", async () => {
      let attempts = 0;
      const work = async (tx) => {
        attempts++;
        await daos(tx).accounts.deposit(1, 5);
        await tx.transaction(async (inner) => {
          await strike();
          for (;;) await daos(inner).accounts.deposit(2, 5);
        });
      };
      await rejection(bank.db.transaction(work, { retries: 3 }));
      expect(attempts).toBe(1);
    });
  });

  test("the socket is cut in the middle of a row, or of a request", async () => {
    await bank.probes.echo("connect");
    proxy.cutAfter("fromServer", 100_000);
    await rejection(bank.probes.repeat("x", 1_000_000));
    proxy.cutAfter("fromClient", 300_000);
    await rejection(bank.entries.addAll(bulky(1000)));
  });

  test.each([
    ["a statement", "balance", () => bank.accounts.setBalance(1, 101)],
    ["a COMMIT", "commit", () => bank.db.transaction((tx) => daos(tx).accounts.deposit(1, 1), { retries: 3 })],
  ])("%s whose answer is lost is not sent again", async (_, word, write) => {
    let sent = 0;
    proxy.fromClient = (chunk) => {
      if (chunk.includes(word) && ++sent === 1) proxy.cutAfter("fromServer", 0);
      return true;
    };
    await rejection(write());
    proxy.fromClient = () => true;
    expect(sent).toBe(1);
    await expect.poll(totals, { timeout: 20_000 }).toMatchObject({ money: 301 });
    await admin.sql(RESET);
  });

  test("DISCARD ALL under an open connection", async () => {
    await bank.accounts.find(1);
    await bank.db.execute("discard all");
    expect(await bank.accounts.find(1)).toMatchObject({ id: 1 });
    await pool.sql("discard all");
    expect(await bank.db.transaction((tx) => daos(tx).accounts.find(1), { retries: 1 })).toMatchObject({ id: 1 });
  });

  test("the socket is cut just after the server has missed a statement", async () => {
    await bank.accounts.find(1);
    await pool.sql("discard all");
    const { stream } = await pool.db.connect().then((client) => (client.release(), client.connection));
    const push = stream.push;
    // Delivers the error, but not the ReadyForQuery after it.
    stream.push = (chunk) => {
      stream.push = push;
      proxy.cut();
      return stream.push(chunk.subarray(0, 1 + chunk.readInt32BE(1)));
    };
    const error = await rejection(bank.accounts.find(1));
    expect((error.cause ?? error).code).toBe("26000");
  });

  test("an onQuery that throws or rejects is a warning", async () => {
    for (const onQuery of [() => JSON.parse("{"), () => Promise.reject(new Error("down"))]) {
      const warned = gate();
      process.once("warning", warned.open);
      expect(await daos(pool.db, { onQuery }).accounts.ids()).toEqual([1, 2, 3]);
      expect((await warned.opened).message).toContain("onQuery threw for AccountDao.ids");
    }
  });

  test("the outer handle of a pool of one is refused inside a transaction", async () => {
    await expect(bank.db.transaction(() => bank.accounts.open(account(4, 1)))).rejects.toThrow("outer handle");
  });

  test("a connection that is left in a transaction does not go back to the pool", async () => {
    await bank.db.execute("begin");
    expect(await collect(bank.accounts.lockAll())).toEqual([1, 2, 3]);
    expect(await pool.sql("select now() = statement_timestamp() as fresh")).toEqual([{ fresh: true }]);
  });
});

test("a real deadlock is rerun", async () => {
  const { db } = daos(admin.db);
  const locked = [gate(), gate()];
  const move = (from, to) => async (tx) => {
    await tx.execute("set local deadlock_timeout = '20ms'");
    await daos(tx).accounts.deposit(from, -from);
    locked[from - 1].open();
    await locked[to - 1].opened;
    await daos(tx).accounts.deposit(to, from);
  };
  await Promise.all([db.transaction(move(1, 2), { retries: 5 }), db.transaction(move(2, 1), { retries: 5 })]);
  expect(await admin.sql("select balance from account where id < 3 order by id")).toEqual([
    { balance: 101 },
    { balance: 99 },
  ]);
});

test("a timeout cuts a connection that has gone silent", async () => {
  const pool = openPool(proxy.url);
  onTestFinished(pool.close);
  await pool.sql("select");
  proxy.fromServer = () => false;
  await expect(daos(pool.db, { timeoutMs: 20 }).accounts.ids()).rejects.toMatchObject({ name: "TimeoutError" });
  proxy.fromServer = () => true;
  expect(await daos(pool.db).accounts.ids()).toEqual([1, 2, 3]);
});

test("the backend is ended between an error and the end of its answer", async () => {
  const pool = openPool(proxy.url);
  onTestFinished(pool.close);
  const pid = await daos(pool.db).db.query("select pg_backend_pid()").one(column.number);
  // Without its Sync, the server says no more after the error.
  proxy.fromClient = (chunk) => chunk.subarray(0, chunk.lastIndexOf("S\0\0\0\x04") >>> 0);
  const refused = gate();
  proxy.fromServer = (chunk) => (chunk.includes("22012") && refused.open(), true);
  const failure = rejection(daos(pool.db).db.execute("select 1 / 0"));
  await refused.opened;
  proxy.fromClient = proxy.fromServer = () => true;
  await admin.sql("select pg_terminate_backend($1)", [pid]);
  expect(await failure).toMatchObject({ code: "22012" });
});

test("a server that cannot be reached is the driver's error", async () => {
  const gone = await startProxy(admin.url);
  await gone.stop();
  const { db, close } = openPool(gone.url);
  onTestFinished(close);
  await expect(daos(db).accounts.ids()).rejects.toMatchObject({ code: "ECONNREFUSED", statement: "AccountDao.ids" });
});

test.skipIf(!hasPgBouncer())("prepared statements that a pooler loses never give a wrong result", async () => {
  const bouncer = await startPgBouncer(admin.url);
  const pool = openPool(bouncer.url);
  onTestFinished(() => pool.close().finally(bouncer.stop));
  const { accounts, probes } = daos(pool.db);
  const call = (n) => (n % 2 ? probes.echo(`${n}`) : accounts.deposit(1, 1).then(() => `${n}`));
  expect(await Promise.all(range(60).map(call))).toEqual(range(60).map(String));
  expect(await accounts.balanceOf(1)).toBe(130);
});
