// The byte path, and how it lives with pg on one socket.
import fc from "fast-check";
import pg from "pg";
import oldestPg from "pg-oldest";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { createDatabase } from "../support/database.js";
import { openClient } from "../support/drivers.js";
import { rejection } from "../support/fixture.js";
import { account, collect, daos, entry, gate, range, RESET, schema } from "./support/bank.js";
import { startProxy } from "./support/proxy.js";

let url;
beforeAll(async () => void (url = await createDatabase(`${schema}; ${RESET}`)));

async function connect(config = {}, driver = pg) {
  const proxy = await startProxy(url);
  const { db: client, sql, close } = await openClient(proxy.url, config, driver);
  onTestFinished(() => close().then(proxy.stop));
  return { proxy, client, sql, ...daos(client) };
}

test("no promise is resolved twice, which Node reports to the process", async () => {
  const { accounts, db } = await connect();
  const reports = [];
  const listener = (type) => reports.push(type);
  process.on("multipleResolves", listener);
  onTestFinished(() => void process.off("multipleResolves", listener));
  await accounts.find(1);
  await db.transaction((tx) => Promise.all(range(3).map(daos(tx).accounts.find)));
  await new Promise(setImmediate);
  expect(reports).toEqual([]);
});

test("rows never pass through pg's parser", async () => {
  const { client, accounts, sql } = await connect();
  let parsed = 0;
  client.connection.on("dataRow", () => parsed++);
  expect(await accounts.ids()).toEqual([1, 2, 3]);
  expect(parsed).toBe(0);
  await sql("select 1");
  expect(parsed).toBe(1);
});

test("a repeated call is one write of Bind, Execute and Sync", async () => {
  const { proxy, accounts } = await connect();
  await accounts.find(1);
  const writes = [];
  proxy.fromClient = (chunk) => {
    let types = "";
    for (let at = 0; at < chunk.length; at += 1 + chunk.readInt32BE(at + 1)) types += String.fromCharCode(chunk[at]);
    return writes.push(types) > 0;
  };
  await accounts.find(2);
  expect(writes).toEqual(["BES"]);
});

test("rows, characters, notices and errors may be split anywhere", async () => {
  const { proxy, client, probes, sql } = await connect();
  let notices = [];
  client.on("notice", ({ message }) => notices.push(message));
  const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 5 });
  const property = fc.asyncProperty(sizes, async (pieces) => {
    let turn = 0;
    proxy.pieceSize = () => pieces[turn++ % pieces.length];
    notices = [];
    expect(await probes.repeat("é€𝄞", 7)).toBe("é€𝄞".repeat(7));
    expect(await probes.countAloud(2)).toEqual([1, 2]);
    expect(notices).toEqual(["row 1", "row 2"]);
    await expect(probes.failAt(4)).rejects.toMatchObject({ code: "22012" });
    expect(await sql("select 'größe' as word")).toEqual([{ word: "größe" }]);
  });
  await fc.assert(property, { seed: 4, numRuns: 25, examples: [[[1]], [[5]]] });
});

test("a value of 40 MB arrives whole", async () => {
  const { probes } = await connect();
  expect((await probes.repeat("ab€", 8_000_000)) === "ab€".repeat(8_000_000)).toBe(true);
});

test.each(["first", "second"])("the %s call may start while half a notification has arrived", async (call) => {
  const { client, accounts, sql } = await connect();
  await sql("listen news");
  if (call === "second") await accounts.ids();
  const [sender, heard, halfway] = [await connect(), gate(), gate()];
  client.on("notification", ({ payload }) => heard.open(payload));

  // Holds back the second half of the next chunk, as the network might.
  const { stream } = client.connection;
  const push = stream.push;
  stream.push = (chunk) => {
    stream.push = push;
    halfway.open(chunk.subarray(12));
    return stream.push(chunk.subarray(0, 12));
  };
  await sender.sql("notify news, 'a long enough payload'");
  const rest = await halfway.opened;
  const ids = accounts.ids();
  stream.push(rest);
  expect(await Promise.all([ids, heard.opened])).toEqual([[1, 2, 3], "a long enough payload"]);
});

test("floats are exact whatever extra_float_digits says", async () => {
  const { probes, sql } = await connect();
  await sql("set extra_float_digits = -10");
  expect(await probes.sleep(0.000123456789012)).toBe(0.000123456789012);
});

test("a real that was widened is not rounded by its old statement", async () => {
  const { accounts, sql } = await connect();
  await sql("begin");
  await accounts.setRate(1, 0.5);
  await sql("alter table account alter rate type float8");
  await accounts.setRate(1, Math.PI);
  expect(await accounts.rateOf(1)).toBe(Math.PI);
});

test("in a transaction, a value that is simply too large stays the server's error", async () => {
  const { db, accounts } = await connect();
  await accounts.setBalance(1, 100);
  await expect(db.transaction((tx) => daos(tx).accounts.setBalance(1, 2 ** 40))).rejects.toMatchObject({
    code: "22003",
  });
});

test("a write whose RETURNING has drifted does not run", async () => {
  const { accounts, sql } = await connect();
  await sql(
    "begin; alter table account alter balance type money using balance::money, drop constraint account_balance_check",
  );
  await expect(accounts.deposit(1, 5)).rejects.toMatchObject({ name: "SchemaDriftError", column: "balance" });
  expect(await sql("select balance::numeric::int from account where id = 1")).toEqual([{ balance: 100 }]);
});

test.each([{}, { pipeline: true }])("prepared statements are bounded, and those in use stay (%o)", async (config) => {
  const { db, accounts, sql } = await connect(config);
  const prepareTime = () =>
    sql("select prepare_time::text from pg_prepared_statements where statement like '%from account%'");
  await accounts.ids();
  const before = await prepareTime();
  for (const n of range(520)) await (n % 100 === 0 ? accounts.ids() : db.execute(`select ${n}`));
  expect(await sql("select count(*)::int from pg_prepared_statements")).toEqual([{ count: 500 }]);
  expect(await prepareTime()).toEqual(before);
});

test("prepare: false leaves nothing on the server", async () => {
  const { client, sql } = await connect();
  await daos(client, { prepare: false }).accounts.ids();
  expect(await sql("select name from pg_prepared_statements")).toEqual([]);
});

test.each([
  ["pg", pg],
  ["pg 8.11", oldestPg],
])("query_timeout of %s rejects, and the late answer goes to nobody", async (_, driver) => {
  const { proxy, client, probes } = await connect({}, driver);
  const holder = await connect();
  await holder.sql("select pg_advisory_lock(1)");
  client.connectionParameters.query_timeout = 20;
  await expect(daos(client).db.execute("select pg_advisory_xact_lock(1)")).rejects.toThrow("Query read timeout");
  client.connectionParameters.query_timeout = 60_000;
  const next = probes.echo("mine");
  await holder.sql("select pg_advisory_unlock(1)");
  expect(await next).toBe("mine");
  proxy.pieceSize = () => 7;
  expect(await probes.count(3)).toEqual([1, 2, 3]);
});

test("the server's statement_timeout is the server's error", async () => {
  const { probes } = await connect({ statement_timeout: 20 });
  expect(await rejection(probes.sleep(600))).toBeInstanceOf(pg.DatabaseError);
});

test("instrumentation may copy a query and wrap its callback", async () => {
  const { client, db, sql } = await connect();
  const [spans, query] = [[], client.query.bind(client)];
  await sql("begin");
  client.query = (config) => {
    const callback = (error, result) => (spans.push([config.text, error?.code]), config.callback(error, result));
    return query({ ...config, callback });
  };
  const { accounts, entries } = daos(db);
  expect(await accounts.openAll([account(4)])).toBe(1);
  expect(await entries.load([entry(1)])).toBe(1);
  expect(await collect(accounts.all())).toHaveLength(4);
  await rejection(db.execute("select 1 / 0"));
  expect(spans.at(-1)).toEqual(["select 1 / 0", "22012"]);
});

test("a call that is cancelled in pg's queue leaves the application's query alone", async () => {
  const { client, accounts, sql } = await connect();
  const plain = sql("select 1 as n from pg_sleep(0.1)");
  await expect(daos(client, { timeoutMs: 5 }).accounts.open(account(4))).rejects.toMatchObject({
    name: "TimeoutError",
  });
  expect(await plain).toEqual([{ n: 1 }]);
  expect(await accounts.ids()).toEqual([1, 2, 3]);
});

test("a late cancel request does not hit the application's next query", async () => {
  const { client, sql } = await connect();
  for (let round = 0; round < 5; round++) {
    const controller = new AbortController();
    const quick = daos(client, { signal: controller.signal }).probes.echo("quick");
    const plain = sql("select 1 as n from pg_sleep(0.03)");
    controller.abort();
    await quick.catch((error) => expect(error).toBe(controller.signal.reason));
    expect(await plain).toEqual([{ n: 1 }]);
  }
});

test("COPY asks its source for no more than the server takes", async () => {
  const { db: client, close } = await openClient(url);
  onTestFinished(close);
  const blocker = await connect();
  await blocker.sql("begin; lock entry");
  const state = { taken: 0, closed: false };
  function* endless() {
    try {
      for (; ; state.taken++) yield entry(1, "m".repeat(10_000));
    } finally {
      state.closed = true;
    }
  }
  await expect(daos(client, { timeoutMs: 500 }).entries.load(endless())).rejects.toMatchObject({
    name: "TimeoutError",
  });
  // The sockets' buffers hold some megabytes.
  expect(state).toEqual({ taken: expect.toSatisfy((taken) => taken < 3000), closed: true });
});

test("in pipeline mode, no call outlives the application's ROLLBACK", async () => {
  const { db: client, sql, close } = await openClient(await createDatabase(schema), { pipeline: true });
  onTestFinished(close);
  const { accounts } = daos(client);
  for (let round = 0; round < 6; round++) {
    await sql("begin");
    const calls = [accounts.balanceOf(1), accounts.openAll(range(600).map(account)), accounts.open(account(601))];
    await Promise.all(calls).catch(() => {
      const rolledBack = sql("rollback");
      // While this thread is blocked, the answers to the batch's first step and to the ROLLBACK come to share one read.
      if (round % 2) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
      return rolledBack;
    });
    await Promise.allSettled(calls);
  }
  expect(await accounts.ids()).toEqual([]);
});
