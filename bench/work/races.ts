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
const CONTESTANTS = {
  sqlmap,
  floor,
  "postgres.js": postgresJs,
  pg,
  Drizzle: drizzle,
  Kysely: kysely,
  NestHydration: nestHydration,
};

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

const READ = { rounds: 80, calls: 5 };
const WRITE = { rounds: 24, calls: 1, writes: true };

export const RACES = {
  fold: { title: "Three-level fold, 3,500 tracks", method: "catalogue", run: (catalogue) => catalogue(), ...READ },
  flat: { title: "2,240 flat rows", method: "sales", run: (sales) => sales(), ...READ },
  lookups: { title: "100 look-ups, one at a time", method: "track", run: oneAtATime, ...READ },
  concurrent: {
    title: "64 look-ups at once",
    method: "track",
    run: (track) => Promise.all(ids(64).map((id) => track(id))),
    ...READ,
    calls: 10,
  },
  batch: { title: "Batch of 10,000 inserts", method: "batch", run: (batch) => batch(events), ...WRITE },
  copy: { title: "COPY of 10,000 rows", method: "copy", run: (copy) => copy(events), ...WRITE },
};

export async function runRace({ method, run, writes, rounds, calls }, url, admin) {
  const opened = await Promise.all(
    Object.entries(CONTESTANTS).map(async ([name, { open }]) => [name, await open(url, POOL_SIZE)]),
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
