import { symlinkSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { generate } from "../../generator/index.js";
import { Runner } from "../../generator/pipeline/runner.js";
import { createDatabase } from "../support/database.js";
import { openPool } from "../support/drivers.js";
import { codesOf, Folder, project, repository, TSCONFIG, typeErrors } from "./support.js";

const SCHEMA = `
  create extension hstore;
  create type mood as enum ('calm', 'it''s "wild" */');
  create type place as (zip_code text, "zipCode" int, since timestamptz, mood mood);
  create domain positive as int not null default 1 check (value > 0);
  create table every_kind (
    id bigint primary key generated always as identity, small int2 not null, ratio float8, price numeric not null,
    flag boolean not null default true, uid uuid, at timestamptz not null, wall timestamp, day date, span interval,
    bytes bytea, doc jsonb not null, note json, docs jsonb[], moods mood[], mood mood, stay tstzrange,
    gaps int4multirange, labels hstore, home place, homes place[], amount positive, address inet, spot point,
    twice int generated always as (small * 2) stored);
  create table "odd */ names" (
    user_id int, "userId" int, "1st" text, "a b" text, "a$b" text, "x.y" text, "constructor" text, "__proto__" text,
    "class" text, "größe" text, "?" text, "*/ @Ignore" text, "q""\\" text, line_1 text, primary key (user_id, "userId"));
  create table "order" (id serial primary key, note text);
  create table new_order (id int not null);
  create table date (at timestamptz not null);
  create table record (labels hstore not null);
  create table set (doc jsonb primary key);
  create table promise (ids int[] primary key);
  create schema shop;
  create table shop."order" (id int not null);
  create table shop_order (code text not null);
  create table log (id int not null) partition by range (id);
  create table log_all partition of log default;
  create table schema_migrations (version text primary key);
  create table schema_version (version integer not null);
  create view order_pair as select o.id, n.id as other_id, 1 as one from "order" o left join new_order n using (id);
  comment on table "order" is 'Ends */ here.\n@SqlQuery select 1';
  comment on column "order".id is '@Ignore \`\`\` me@example.com';`;

const at = new Date("2024-05-06T07:08:09Z");
const home = { zipCode: "a", zipCode_2: 1, since: at, mood: "calm" };
const texts = ["_1st", "aB", "aB_2", "xY", "constructor_", "proto", "class", "größe", "_", "ignore", "q", "line1"];

/** The table, its two types, a row to insert, and what the server adds to it. */
const CASES = [
  [
    "every_kind",
    "EveryKind",
    "NewEveryKind",
    {
      ...{ small: 2, ratio: 0.5, price: "1.10", uid: "00000000-0000-0000-0000-000000000001", at, wall: at },
      ...{ day: "2024-05-06", span: "1 day", bytes: new Uint8Array([1]), doc: { a: [1] }, note: "x", docs: [{ b: 1 }] },
      ...{
        moods: ['it\'s "wild" */'],
        mood: null,
        stay: { lower: at, upper: null, bounds: "[)" },
        labels: { a: null },
      },
      ...{ gaps: [{ lower: 1, upper: 3, bounds: "[)" }], home, homes: [home], address: "10.0.0.1", spot: "(1,2)" },
    },
    { id: 1n, flag: true, amount: 1, twice: 4 },
  ],
  [
    '"odd *\\u002f names"',
    "OddNames",
    "NewOddNames",
    { userId: 1, userId_2: 2, ...Object.fromEntries(texts.map((name) => [name, name])) },
  ],
  ['"order"', "Order", "NewOrder_2", {}, { id: 1, note: null }],
  ["new_order", "NewOrder", "NewNewOrder", { id: 5 }],
  ["date", "Date", "NewDate", { at }],
  ["record", "Record", "NewRecord", { labels: { a: "b" } }],
  ["set", "Set", "NewSet", { doc: [1] }],
  ["promise", "Promise", "NewPromise", { ids: [1] }],
  ["shop_order", "ShopOrder", "NewShopOrder", { code: "a" }],
  ["shop.order", "ShopOrder_2", "NewShopOrder_2", { id: 1 }],
  ["log", "Log", "NewLog", { id: 1 }],
];

const DAO = `import type * as t from "./db/tables.js";
  export interface Dao {
    ${CASES.map(
      ([table, row, inserted]) => `
        /** @SqlQuery('select * from ${table}') */
        all${row}(): Promise<t.${row}[]>;
        /** @SqlUpdate('insert into ${table} :row returning *') */
        add${row}(row: t.${inserted}): Promise<t.${row}>;`,
    ).join("")}
    /** @SqlQuery select * from order_pair */
    pairs(): Promise<t.OrderPair[]>;
  }
  type Same<A, B> = [A, B, keyof A, keyof B] extends [B, A, keyof B, keyof A] ? true : never;
  export const view: Same<t.OrderPair, { id: number; otherId: number | null; one: number }> = true;
  export const added: Same<t.NewOrder_2, { id?: number; note?: string | null }> = true;
  export const global: Same<t.Date, { at: Date }> = true;`;

describe("with a live database, `runtime` and `naming`", () => {
  const folder = new Folder();
  let database, pool, result;
  beforeAll(async () => {
    database = await createDatabase(SCHEMA);
    pool = openPool(database);
    const compilerOptions = { ...TSCONFIG.compilerOptions, types: ["node"], skipLibCheck: true, noEmit: true };
    folder.write({
      "package.json": { type: "module" },
      "tsconfig.json": { ...TSCONFIG, compilerOptions },
      "sqlmap.config.json": { tables: "src/db/tables.ts", runtime: "src/runtime", naming: "snake_case" },
      "src/dao.ts": DAO,
    });
    for (const name of ["pg", "@types"]) {
      folder.write({ "node_modules/.keep": "" });
      symlinkSync(`${repository}/node_modules/${name}`, folder.at(`node_modules/${name}`));
    }
    result = await generate({ cwd: folder.path, database });
  });
  afterAll(async () => {
    await pool.close();
    folder.remove();
  });

  test("the first run has no diagnostic, and its output compiles", async () => {
    expect(result.diagnostics).toEqual([]);
    expect(await typeErrors(folder.path)).toBe("");
  });

  test.each(CASES)("a row of %s comes back as it went in", async (_table, name, _inserted, row, added = {}) => {
    const dao = (await import(folder.at("src/dao.sqlmap.ts"))).createDao(pool.db);
    expect(await dao[`add${name}`](row)).toEqual({ ...row, ...added });
    expect(await dao[`all${name}`]()).toEqual([{ ...row, ...added }]);
  });

  test("keys and comments carry over, and partitions and history tables do not", () => {
    const text = folder.read("src/db/tables.ts");
    expect(text).toContain(" * Ends *\\/ here.\n * \\@SqlQuery select 1\n");
    expect(text).toContain("   * \\@Ignore ``` me@example.com\n   * @PrimaryKey\n   */\n  id: number;");
    expect(text).not.toMatch(/LogAll|SchemaMigrations|SchemaVersion|NewOrderPair/);
  });
});

test("the file follows the schema, also where a declaration no longer does", async () => {
  const schema = (column) => `create table movie (id int primary key, ${column} text not null);
    comment on column movie.${column} is 'Its ${column}.'; comment on table gone is 'x';`;
  const folder = project({
    "sqlmap.config.json": { tables: "src/tables.ts" },
    "schema.sql": schema("name"),
    "src/movies.ts": undefined,
  });
  const runner = new Runner({ cwd: folder.path }, { watch: true });
  onTestFinished(() => runner.close());
  const run = async (files) => {
    folder.write(files);
    const report = await runner.run();
    return [codesOf(report), folder.relative(report.written)];
  };
  expect(await run({})).toEqual([[], ["src/tables.ts"]]);
  const dao = (sql) => `import type { Movie } from "./tables.js";
    export interface MovieDao {\n/** @SqlQuery ${sql} */\nall(): Promise<Movie[]>;\n}`;
  expect(await run({ "src/movies.ts": dao("select id, name from movie") })).toEqual([[], ["src/movies.sqlmap.ts"]]);
  expect(await run({ "schema.sql": schema("title") })).toEqual([[expect.any(String)], ["src/tables.ts"]]);
  expect(folder.read("src/tables.ts")).toContain("/** Its title. */\n  title: string;");
  expect(await run({ "src/movies.ts": dao("select id, title from movie") })).toEqual([[], ["src/movies.sqlmap.ts"]]);

  await runner.saveCaches();
  const stale = folder.read("src/tables.ts").replace("title: string", "title: number");
  folder.write({ "src/tables.ts": stale });
  expect(codesOf(await generate({ cwd: folder.path, check: true }))).toEqual(["SM6013"]);
  expect(folder.read("src/tables.ts")).toBe(stale);
});

test("no other file is overwritten", async () => {
  const folder = project({ "sqlmap.config.json": { tables: "src/movies.ts" } });
  expect(codesOf(await generate({ cwd: folder.path }))).toEqual(["SM6030"]);
  folder.write({ "sqlmap.config.json": { tables: "src/db/types.ts", runtime: "src/db" } });
  expect(codesOf(await generate({ cwd: folder.path }))).toEqual(["SM6040"]);
});

test("a table that the role cannot reach is left out, with a warning", async () => {
  const role = `reader_${process.pid}_${Date.now()}`;
  const url = new URL(
    await createDatabase(`create role ${role}; create schema closed; create table closed.secret (id int);
      create table movie (id int);`),
  );
  url.searchParams.set("options", `-c role=${role}`);
  const folder = project({ "sqlmap.config.json": { tables: "src/tables.ts" }, "src/movies.ts": undefined });
  expect(codesOf(await generate({ cwd: folder.path, database: url.href }))).toEqual(["SM6041"]);
  expect(folder.read("src/tables.ts").match(/(?<=interface )\w+/g)).toEqual(["Movie", "NewMovie"]);
});
