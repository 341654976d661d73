import { execFileSync } from "node:child_process";
import { Temporal as Other } from "@js-temporal/polyfill";
import { PGlite } from "@electric-sql/pglite";
import { hstore } from "@electric-sql/pglite/contrib/hstore";
import { vector } from "@electric-sql/pglite-pgvector";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { BindingError, database, MappingError } from "sqlmap";
import { Temporal } from "temporal-polyfill";
import { afterAll, beforeAll, expect, test } from "vitest";
import { repository, typeErrors } from "../cli/support.js";
import { createDatabase } from "../support/database.js";
import { openFallback, openPool } from "../support/drivers.js";
import { rejection } from "../support/fixture.js";
import { richProject, rows, spelled } from "./rich-types.js";

const SCHEMA = `
  create extension hstore;
  create type wordrange as range (subtype = text, collation = "C");
  create table item (
    id int primary key, ints int4range not null, bigs int8range not null, stay tstzrange not null,
    stay_text tstzrange not null, words wordrange not null, word_list wordrange[] not null, spans wordmultirange not null,
    span_list wordmultirange[] not null, labels hstore not null, label_list hstore[] not null, instant timestamptz not null,
    stamp timestamp not null, day date not null, clock time not null, lengths interval[] not null
  );`;
const COLUMNS =
  "id ints bigs stay stay_text words word_list spans span_list labels label_list instant stamp day clock lengths".split(
    " ",
  );

const FILES = {
  "schema.sql": `${SCHEMA} create extension vector;`,
  "items.ts": `
    import type { PgRange } from "sqlmap";
    import type { Temporal } from "temporal-polyfill";
    type Labels = Record<string, string | null>;
    /** @Entity */
    export interface Plain {
      id: number; ints: PgRange<number>; bigs: PgRange<bigint>; stay: PgRange<Temporal.Instant>; stayText: PgRange<string>;
      words: PgRange<string>; wordList: (PgRange<string> | null)[]; spans: PgRange<string>[]; spanList: PgRange<string>[][];
      instant: Temporal.Instant; stamp: Temporal.PlainDateTime; day: Temporal.PlainDate; clock: Temporal.PlainTime;
      lengths: Temporal.Duration[];
    }
    export interface Item extends Plain { labels: Labels; labelList: Labels[] }
    export interface Dao {
      /** @SqlBatch insert into item values (${COLUMNS.map((name) => `:${name}`)}) */ add(items: Item[]): Promise<void>;
      /** @SqlCopy("item") */ load(items: Item[]): Promise<void>;
      /** @SqlQuery select * from item order by id */ all(): Promise<Item[]>;
      /** @SqlQuery select to_jsonb(item) as built from item order by id */ built(): Promise<Item[]>;
      /** @SingleValue @SqlQuery select :items::jsonb as stored */ stored(items: Item[]): Promise<Item[]>;
      /** @SqlQuery select :range::int4range */ ints(range: PgRange<number & { brand?: 1 }>): Promise<PgRange<number & { brand?: 1 }> | null>;
      /** @SqlQuery select :text::text::tstzrange */ dates(text: string): Promise<PgRange<Date> | null>;
      /** @SqlQuery select :labels::hstore */ labels(labels: Labels): Promise<Record<string, string> | null>;
      /** @SqlQuery select :at::timestamptz */ instant(at: Temporal.Instant | Date): Promise<Temporal.Instant | null>;
      /** @SqlQuery select :text::text::interval */ length(text: string): Promise<Temporal.Duration | null>;
      /** @SqlQuery select :text::text::time */ clock(text: string): Promise<Temporal.PlainTime | null>;
      /** @SqlQuery select to_json(now()) */ zoned(): Promise<Temporal.PlainDateTime | null>;
    }`,
  "vectors.ts": `
    /** @Entity */
    export interface Point { floats: Float32Array }
    export interface Vectors extends Point { numbers: number[]; many: number[][]; half: Float32Array }
    export interface Dao {
      /** @SqlQuery select :floats::vector floats, :numbers::vector numbers, :many::vector[] many, :half::halfvec half */
      echo(vectors: Vectors): Promise<Vectors>;
      /** @SqlQuery select to_json(v) from (select :floats::vector floats, :numbers::vector numbers, :many::vector[] many, :half::halfvec half) v */
      built(vectors: Vectors): Promise<Vectors>;
      /** @SqlQuery select :vectors::jsonb as stored */ stored(vectors: Vectors): Promise<Vectors>;
      /** @SingleValue @SqlQuery select :floats::vector::real[] */ reals(floats: Float32Array): Promise<number[]>;
    }`,
  "casts.ts": `
    /** @Entity */
    export interface Cast { embedding: number[]; labels: Record<string, string | null> }`,
  ...Object.fromEntries(
    Object.entries({ "other.ts": 'import { Temporal } from "@js-temporal/polyfill";', "global.ts": "" }).map(
      ([name, head]) => [
        name,
        `${head}
      export interface Times { at: Temporal.Instant; stamp: Temporal.PlainDateTime; day: Temporal.PlainDate; clock: Temporal.PlainTime; length: Temporal.Duration }
      export interface Dao {
        /** @SqlQuery select :at::timestamptz as at, :stamp::timestamp stamp, :day::date as day, :clock::time clock, :length::interval length */
        echo(times: Times): Promise<Times>;
      }`,
      ],
    ),
  ),
};

let project, load, url;
const paths = {};
beforeAll(async () => {
  let diagnostics;
  ({ project, load, diagnostics } = await richProject(FILES));
  expect(diagnostics).toEqual([]);
  url = await createDatabase(SCHEMA);
  const db = await PGlite.create({ extensions: { hstore, vector } });
  await db.exec(FILES["schema.sql"]);
  const sql = async (text) => (await db.query(text)).rows;
  Object.assign(paths, {
    pool: openPool(url),
    fallback: openFallback(url),
    PGlite: { db, sql, close: () => db.close() },
  });
});
afterAll(async () => {
  await Promise.all(Object.values(paths).map((path) => path.close()));
  project.remove();
});

test("the output compiles", async () => expect(await typeErrors(project.path)).toBe(""));

const parts = (
  range,
) => `case when isempty(${range}) then '{"empty":true}' when ${range} is not null then json_build_object(
  'lower', lower(${range}), 'upper', upper(${range}),
  'bounds', case when lower_inc(${range}) then '[' else '(' end || case when upper_inc(${range}) then ']' else ')' end) end`;
const microseconds = (value) => `trunc(extract(epoch from ${value}) * 1e6)::text`;
const SERVER_READING = `select ${parts("ints")} ints, ${parts("words")} words, hstore_to_json(labels) labels,
  to_json(array(select ${parts("r")} from unnest(word_list) r)) "wordList", to_json(label_list) "labelList",
  to_json(array(select ${parts("r")} from unnest(spans) r)) spans, ${microseconds("instant")} instant,
  ${microseconds("stamp")} stamp, day - date '1970-01-01' as day, ${microseconds("clock")} clock from item order by id`;

function serverReading({ ints, words, labels, wordList, labelList, spans, instant, stamp, day, clock }) {
  const since1970 = (plain) => plain.toZonedDateTime("UTC").epochNanoseconds / 1000n;
  return {
    ...{ ints, words, labels, wordList, labelList, spans },
    instant: `${instant.epochNanoseconds / 1000n}`,
    stamp: `${since1970(stamp)}`,
    day: Number(since1970(day) / 86_400_000_000n),
    clock: `${since1970(Temporal.PlainDate.from("1970-01-01").toPlainDateTime(clock))}`,
  };
}

const withoutLabels = (item) => ({ ...item, labels: undefined, labelList: undefined });

test.for(["pool", "fallback", "PGlite"])("values come back as they went in, on %s", async (name) => {
  const { createDao, plainMapper } = await load("items");
  const items = rows(name.length, 40);
  await database(paths[name].db).transaction(async (tx) => {
    const dao = createDao(tx);
    await tx.execute("set local time zone 'Europe/Amsterdam'");
    await tx.execute("truncate item");
    await dao.add(items.slice(0, 20));
    await dao.load(items.slice(20));
    for (const read of [dao.all, dao.all, dao.built, () => dao.stored(items)])
      expect(spelled(await read())).toEqual(spelled(items));
    const mapped = await tx.query("select * from item order by id").list(plainMapper);
    expect(spelled(mapped)).toEqual(spelled(items.map(withoutLabels)));
    expect(mapped[0].instant).toBeInstanceOf(Temporal.Instant);
  });
  expect(await paths[name].sql(SERVER_READING)).toEqual(items.map(serverReading));
});

test("a binder writes ranges and Temporal, and no json column takes a range's text", async () => {
  const { plainBinder, plainMapper } = await load("items");
  const db = database(paths.pool.db);
  const select = `select :id::int id, :ints::int4range ints, :bigs::int8range bigs, :stay::tstzrange stay, :stayText::tstzrange stay_text,
    :words::wordrange words, :wordList::wordrange[] word_list, '{}'::wordmultirange[] span_list,
    (select coalesce(range_agg(r), '{}') from unnest(:spans::wordrange[]) r) spans, :instant::timestamptz instant,
    :stamp::timestamp stamp, :day::date as day, :clock::time clock, :lengths::interval[] lengths`;
  for (const row of rows(1, 10).map(withoutLabels)) {
    const plain = { ...row, spanList: [] };
    expect(spelled(await db.query(select, plainBinder(plain)).one(plainMapper))).toEqual(spelled(plain));
  }
  const closed = plainBinder({ ints: { lower: 1, upper: 2, bounds: "[]" } });
  await expect(db.execute("select :ints::jsonb", closed)).rejects.toThrow(/invalid input syntax for type json/);
});

test("vectors come back as they went in", async () => {
  const { createDao, pointMapper, pointBinder } = await load("vectors");
  const dao = createDao(paths.PGlite.db);
  const finite = fc.float({ noNaN: true, noDefaultInfinity: true }).map((float) => float || 0);
  const rest = { numbers: [0.1, -2e30], many: [[1], [2, 3]], half: Float32Array.of(0.5, -65504) };
  for (const numbers of fc.sample(fc.array(finite, { minLength: 1 }), { seed: 1, numRuns: 15 })) {
    const floats = Float32Array.from(numbers);
    for (const echo of [dao.echo, dao.built, dao.stored])
      expect(await echo({ ...rest, floats })).toEqual({ ...rest, floats });
    expect(Float32Array.from(await dao.reals(floats))).toEqual(floats);
    const query = database(paths.PGlite.db).query("select :floats::vector floats", pointBinder({ floats }));
    expect(await query.one(pointMapper)).toEqual({ floats });
  }
  for (const bad of [{ numbers: [1, NaN] }, { numbers: [1e39] }, { numbers: [] }, { half: Float32Array.of(65520) }])
    await expect(dao.echo({ ...rest, floats: rest.half, ...bad })).rejects.toThrow(BindingError);
});

test("mappers and binders reach hstore and vectors through the manual's casts", async () => {
  const { castMapper, castBinder } = await load("casts");
  const db = database(paths.PGlite.db);
  const value = { embedding: [1.5, 2], labels: { 'a"': null, b: "c" } };
  const labels = "hstore(array(select array[key, value] from jsonb_each_text(:labels)))";
  const read = (columns) =>
    db
      .query(
        `select ${columns} from (select :embedding::real[]::vector embedding, ${labels} labels) t`,
        castBinder(value),
      )
      .one(castMapper);
  expect(await read("embedding::real[], labels::jsonb")).toEqual(value);
  await expect(read("embedding, labels::jsonb")).rejects.toThrow(MappingError);
  await expect(read("embedding::real[], labels")).rejects.toThrow(MappingError);
});

test.for([
  ["ints", { lower: 2, upper: 1, bounds: "[)" }, BindingError, "lower bound above"],
  ["ints", { lower: 1, upper: 1.5, bounds: "[)" }, BindingError, "at $.upper is not an integer"],
  ["ints", { lower: 1, bounds: "[)" }, BindingError, "at $.upper is missing"],
  ["ints", { lower: 1, upper: 2, bounds: "[[" }, BindingError, "at $.bounds"],
  ["dates", "[2024-01-01,infinity)", MappingError, "at $.upper is infinite"],
  ["labels", new Map([["a", "b"]]), BindingError, "a plain object"],
  ["labels", { a: 1 }, BindingError, "at $.* is a number"],
  ["labels", { a: null }, MappingError, "at $.a is NULL"],
  ["instant", Temporal.Instant.from("2024-01-01T00:00:00.0000001Z"), BindingError, "parameter :at"],
  ["instant", Temporal.Instant.from("-005000-01-01T00:00:00Z"), BindingError, "parameter :at"],
  ["length", "1 mon -1 day", MappingError, "positive and negative"],
  ["clock", "24:00", MappingError, "Temporal.PlainTime"],
  ["zoned", undefined, MappingError, "is a Temporal.Instant"],
])("%s refuses what does not fit (%#)", async ([method, value, kind, message]) => {
  const error = await rejection((await load("items")).createDao(paths.pool.db)[method](value));
  expect(error).toBeInstanceOf(kind);
  expect(error.message).toContain(message);
});

const TIMES = {
  at: ["Instant", "-000043-03-15T07:08:09.123456Z"],
  stamp: ["PlainDateTime", "+010000-05-06T07:08:09.000001"],
  day: ["PlainDate", "2024-02-29"],
  clock: ["PlainTime", "23:59:59.999999"],
  length: ["Duration", "-P1Y2M3DT40H5M0.000007S"],
};
const TAGGED = Object.values(TIMES).map((pair) => pair.join(" "));

/** It has no free variables, so that another process can run its text. */
async function echoed(dao, temporal, times) {
  const entries = Object.entries(times).map(([key, [name, text]]) => [key, temporal[name].from(text)]);
  const result = await dao.echo(Object.fromEntries(entries));
  return Object.entries(times).map(
    ([key, [name]]) => result[key] instanceof temporal[name] && `${name} ${result[key].toString()}`,
  );
}

test("values are of the polyfill that the declaration imports", async () => {
  expect(await echoed((await load("other")).createDao(paths.pool.db), Other, TIMES)).toEqual(TAGGED);
});

// As a dev dependency, this package would put its `node` ahead of the real one in every npm script.
test.skipIf(process.platform !== "linux")("the global Temporal serves on a Node that has it", () => {
  const name = `node-linux-${process.arch}`;
  const flags = ["--ignore-scripts", "--no-bin-links", "--no-audit", "--prefer-offline"];
  project.write({ "newer/package.json": {} });
  execFileSync("npm", ["install", ...flags, `${name}@26.10.0`], { cwd: project.at("newer") });
  const contents = `import pg from "pg"; import { createDao } from "./global.sqlmap.ts";
    const pool = new pg.Pool({ connectionString: process.argv[2] });
    console.log(JSON.stringify(await (${echoed})(createDao(pool), Temporal, ${JSON.stringify(TIMES)})));
    await pool.end();`;
  buildSync({
    stdin: { contents, resolveDir: project.path },
    alias: { "sqlmap/runtime": `${repository}/runtime/generated.ts` },
    ...{ bundle: true, platform: "node", format: "esm", external: ["pg"], outfile: project.at("main.js") },
  });
  const output = execFileSync(project.at(`newer/node_modules/${name}/bin/node`), [project.at("main.js"), url]);
  expect(JSON.parse(output)).toEqual(TAGGED);
});
