// The work that sqlmap and its peers do side by side.
import assert from "node:assert/strict";
import * as drizzle from "../contestants/drizzle.js";
import * as floor from "../contestants/floor.js";
import * as kysely from "../contestants/kysely.js";
import * as nestHydration from "../contestants/nest-hydration.js";
import * as pg from "../contestants/pg.js";
import * as postgresJs from "../contestants/postgres-js.js";
import * as sqlmap from "../contestants/sqlmap.js";
import { race } from "../measure.js";

const POOL_SIZE = 10;
const PEERS = {
  "postgres.js": postgresJs.open,
  pg: pg.open,
  Drizzle: drizzle.open,
  Kysely: kysely.open,
  NestHydration: nestHydration.open,
};
const CONTESTANTS = { sqlmap: sqlmap.open, floor: floor.open, ...PEERS };

const ids = (count) => Array.from({ length: count }, (_, index) => 1 + ((index * 977) % 3500));
const events = Array.from({ length: 10_000 }, (_, id) => ({
  id,
  name: `event ${id}`,
  amount: id % 100,
  at: new Date(1.7e12 + id * 1001),
}));

async function oneAtATime(track) {
  const tracks = [];
  for (const id of ids(100)) tracks.push(await track(id));
  return tracks;
}

async function transactions(transaction) {
  const tracks = [];
  for (const id of ids(10)) {
    const work = async (track) => [await track(id), ...(await Promise.all([track(id + 1), track(id + 2)]))];
    tracks.push(await transaction(work));
  }
  return tracks;
}

const READ = { rounds: 32, calls: 8, run: (method) => method() };
const WRITE = { rounds: 12, calls: 1, writes: true };

/** Each race with `proxied` runs again through the proxy, with those rounds and calls. */
export const RACES = {
  fold: { ...READ, title: "Three-level fold, 3,500 tracks", method: "catalogue", calls: 4 },
  page: { ...READ, title: "Page of 50 posts, 3 collections", method: "page", proxied: { rounds: 16, calls: 3 } },
  wide: {
    ...READ,
    title: "select * of 1,000 wide rows",
    method: "headlines",
    contestants: { sqlmap: sqlmap.open, "sqlmap, columns named": sqlmap.openNamingColumns },
  },
  flat: { ...READ, title: "2,240 flat rows", method: "sales" },
  text: { ...READ, title: "3,500 rows, mostly text", method: "songs" },
  lookups: {
    ...READ,
    title: "100 look-ups, one at a time",
    method: "track",
    run: oneAtATime,
    calls: 2,
    proxied: { rounds: 4, calls: 1 },
  },
  concurrent: {
    ...READ,
    title: "64 look-ups at once",
    method: "track",
    run: (track) => Promise.all(ids(64).map((id) => track(id))),
    contestants: {
      sqlmap: sqlmap.open,
      "sqlmap, shareConnections": sqlmap.openSharingConnections,
      "pg, one pipelined client": pg.openSharingConnection,
      ...PEERS,
    },
    proxied: { rounds: 12, calls: 2 },
  },
  transaction: {
    ...READ,
    title: "10 transactions of 3 look-ups",
    method: "transaction",
    run: transactions,
    proxied: { rounds: 8, calls: 1 },
  },
  batch: { title: "Batch of 10,000 inserts", method: "batch", run: (batch) => batch(events), ...WRITE },
  copy: { title: "COPY of 10,000 rows", method: "copy", run: (copy) => copy(events), ...WRITE },
};

export async function runRace({ method, run, writes, rounds, calls, contestants = CONTESTANTS }, url, admin) {
  const opened = await Promise.all(
    Object.entries(contestants).map(async ([name, open]) => [name, await open(url, POOL_SIZE)]),
  );
  const entered = Object.fromEntries(
    opened.filter(([, one]) => one[method]).map(([name, one]) => [name, () => run(one[method])]),
  );
  const before = async () => writes && admin.query("truncate event");

  const results = new Map();
  for (const [name, work] of Object.entries(entered)) {
    await before();
    const result = await work();
    if (name !== "floor")
      results.set(name, writes ? (await admin.query("select * from event order by id")).rows : result);
  }
  const expected = writes ? events : results.get("sqlmap");
  assert.ok(expected.length > 0);
  for (const [name, result] of results) assert.deepEqual(result, expected, `${name} gives another result`);

  const standings = await race(entered, { rounds, calls, before });
  await Promise.all(opened.map(([, one]) => one.close()));
  return standings;
}
