// Look-ups that outnumber a pool's connections share round trips, and no caller can tell.
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { column } from "sqlmap";
import { createDatabase } from "../support/database.js";
import { openPool } from "../support/drivers.js";
import { account, daos, expectWhole, range, schema } from "./support/bank.js";
import { startProxy } from "./support/proxy.js";

const IDS = range(40);

let url;
beforeAll(async () => {
  url = await createDatabase(`${schema}; insert into account select n, 'owner ' || n, n from generate_series(1, 40) n`);
});

/** The clock stands still, so that every statement counts as quick however busy the machine is. */
async function connect() {
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  const proxy = await startProxy(url);
  const { db: pool, sql, close } = openPool(proxy.url, { max: 2 });
  onTestFinished(() => (clock.mockRestore(), expectWhole(pool).then(close).then(proxy.stop)));

  /** Prepares the call on both connections, then makes it for every id at once. */
  async function burst(call, before = async () => {}) {
    await Promise.all([1, 2].map(call));
    await before();
    let trips = 0;
    proxy.fromClient = () => ++trips > 0;
    const outcomes = await Promise.allSettled(IDS.map(call));
    return { trips, results: outcomes.map(({ value, reason }) => value ?? reason.code ?? reason.name) };
  }
  return { clock, proxy, pool, sql, burst, ...daos(pool) };
}

test("each caller gets its own row, in one trip for each connection", async () => {
  const { burst, accounts } = await connect();
  expect(await burst(accounts.find)).toEqual({ trips: 2, results: IDS.map((id) => account(id, id)) });
});

test("an error stays with the caller that caused it", async () => {
  const { burst, db } = await connect();
  const share = (id) => db.query("select 0 / ($1::int - 7) + id from account where id = $1 and id <> 9", [id]);
  const { results } = await burst((id) => share(id).one(column.number));
  expect(results).toEqual(IDS.map((id) => ({ 7: "22012", 9: "NoRowsError" })[id] ?? id));
});

test("all get past a stale statement", async () => {
  const { burst, accounts, sql } = await connect();
  const { results } = await burst(accounts.balanceOf, () => sql("alter table account alter balance type bigint"));
  expect(results).toEqual(IDS);
});

test("a lost connection rejects all who were on it", async () => {
  const { burst, accounts, proxy } = await connect();
  const { results } = await burst(accounts.balanceOf, async () => proxy.cutAfter("fromServer", 0));
  expect(results.filter((result) => typeof result === "number")).toEqual([]);
});

test.each([
  "select id from account where id = $1 for update",
  "select announce($1)",
  'select "announce" /* of */ ($1)',
  "update account set rate = 1 where id = $1",
])("%s goes alone", async (text) => {
  const { burst, db } = await connect();
  expect((await burst((id) => db.execute(text, [id]))).trips).toBe(IDS.length);
});

test("a statement that was slow goes alone", async () => {
  const { burst, accounts, clock } = await connect();
  let now = 0;
  clock.mockImplementation(() => (now += 100));
  expect((await burst(accounts.find)).trips).toBe(IDS.length);
});

test.each([
  ["a listener for acquire", (pool) => pool.on("acquire", () => {})],
  ["its own connect", (pool) => (pool.connect = pool.connect.bind(pool))],
  ["its own query", (pool) => pool.on("connect", (client) => (client.query = client.query.bind(client)))],
])("a pool with %s serves each caller alone", async (_, customise) => {
  const { burst, accounts, pool } = await connect();
  customise(pool);
  expect(await burst(accounts.balanceOf)).toEqual({ trips: IDS.length, results: IDS });
});
