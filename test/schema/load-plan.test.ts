import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readLoadPlan } from "../../generator/schema/load-plan.js";
import { diagnosticOf, placeOf, project } from "./support.js";

const read = (files, settings) =>
  readLoadPlan(project(typeof files === "string" ? { "schema.sql": files } : files, settings));
const ran = (files) => read(files).loadPlan.steps.flatMap(({ action, sql }) => (action === "run" ? [sql] : []));

test.each([
  ["dbmate", "-- migrate:up transaction:false\nselect 1\n\n-- migrate:down\ndrop table t;"],
  [
    "goose",
    "-- +goose NO TRANSACTION\n-- +goose Up\n-- +goose StatementBegin\nselect 1\n-- +goose StatementEnd\n-- +goose Down\ndrop table t;",
  ],
  ["node-pg-migrate", "-- Up Migration\nselect 1;\n-- Down Migration\ndrop table t;"],
  ["down before up", "-- Down Migration\ndrop table t;\n-- Up Migration\nselect 1;"],
  ["a remark", "-- Down migration is not possible\nselect 1;"],
  [
    "drizzle-kit pull",
    "-- Current sql file was generated after introspecting the database\n/*\nselect 1;--> statement-breakpoint\n*/",
  ],
])("only the up part runs: %s", (_, script) => {
  expect(ran(script)).toEqual(["select 1"]);
});

test("includes are read in place", () => {
  const files = {
    "schema.sql": "\\i db/a.sql\nselect 4;",
    "db/a.sql": "\\ir 'b c.sql'\n\\i db/d.sql\n\\q\nselect 0",
    "db/b c.sql": "select 1",
    "db/d.sql": "select 2; select 3",
  };
  expect(ran(files)).toEqual(["select 1", "select 2", "select 3", "select 4"]);
});

test("psql's variables are filled in, outside strings and casts", () => {
  expect(ran("\\set text 'it''s'\n\\set n 5\nselect :n, :'text', :\"text\", ':n', 1::text, a[1:m]")).toEqual([
    `select 5, 'it''s', "it's", ':n', 1::text, a[1:m]`,
  ]);
});

test("a dump's rows are left out, and a seed's are not", () => {
  expect(ran("--\n-- PostgreSQL database dump\n--\nINSERT INTO t VALUES (1);")).toEqual([]);
  expect(ran("insert into t values (1);\ncopy t from stdin;\n2\n\\.\ninsert into u values (2);")).toEqual([
    "insert into t values (1)",
  ]);
});

test("ALTER DATABASE gives the search path, unless the config does", () => {
  const script = "alter database shop set search_path to app, public;";
  expect(read(script).loadPlan.describePath.trim()).toBe("app, public");
  expect(read(script, { searchPath: ["Other"] }).loadPlan.describePath).toBe('"Other"');
});

test("a schema with its own auth schema is not taken for Supabase's", () => {
  expect(ran("create schema auth; create table auth.users ()")).toHaveLength(2);
});

test("a shell command is not run, and says so", () => {
  expect(read("\\! exit").warnings).toMatchObject([{ code: "SM5009" }]);
});

test.each([
  ["SM5007", "schema.sql:2 \\i gone.sql", "select 1;\n\\i gone.sql"],
  ["SM5007", "a.sql:1 \\ir schema.sql", { "schema.sql": "\\ir a.sql", "a.sql": "\\ir schema.sql" }],
  ["SM5008", "schema.sql:1 \\if :dev", "\\if :dev\n\\endif"],
])("%s at %s", async (code, place, files) => {
  const diagnostic = await diagnosticOf(() => read(files));
  expect([diagnostic.code, placeOf(diagnostic)]).toEqual([code, place]);
});

test.each([[Buffer.from("PGDMP\x01\xff", "latin1")], [gzipSync("select 1")], ["select 1;\0"]])(
  "a binary file is refused",
  async (content) => {
    expect((await diagnosticOf(() => read({ "schema.sql": content }))).code).toBe("SM5012");
  },
);

test("a file that cannot be read is named", async () => {
  const settings = project({ "schema.sql": "\\ir db" });
  fs.mkdirSync(path.join(settings.root, "db"));
  expect((await diagnosticOf(() => readLoadPlan(settings))).code).toBe("SM5013");
});

test("extensions that are not bundled get one warning", () => {
  const script = "create extension postgis; create extension citext; select 'create extension quoted'";
  const { warnings } = read(script, { extensions: ["pg_trigm"] });
  expect(warnings).toMatchObject([{ code: "SM5060", message: expect.stringContaining('"pg_trigm", "postgis".') }]);
  expect(warnings[0].remedy).toMatch(/Did you mean "pg_trgm"\?.*`database`/);
});

test.each([
  ["pg_trgm", "create index on a using gin (b gin_trgm_ops)"],
  ["uuid-ossp", "create table a (id uuid default public.uuid_generate_v4())"],
  ["citext", 'alter table a add column "b" CITEXT not null'],
  ["vector", "create table a (id int, b vector(3))"],
  ["postgis", "create function f(spot public.geography) returns int language sql as 'select 1'"],
])("%s is added where the schema uses it and no file creates it", (extension, script) => {
  const { loadPlan, warnings } = read(script);
  expect(loadPlan.steps[0].sql).toMatch(new RegExp(`^create extension if not exists "?${extension}`));
  expect(warnings[0]).toMatchObject({ code: "SM5061", remedy: expect.stringContaining(`"${extension}"`) });
  expect(read(script, { extensions: [extension] }).warnings.map(({ code }) => code)).not.toContain("SM5061");
});

test.each([
  "create table a (geometry jsonb, vector tsvector, check (not geometry is null)); alter table a add column citext text",
  "alter table a add b int, add geometry jsonb, drop vector, alter hstore set not null",
  "create domain citext as text; create table a (b citext)",
  "create table digest (id int primary key); create table st_louis (b int references digest (id))",
  "create table a (b text default 'crypt(c)') -- , c hstore",
  "do $$ begin create type vector as (x int); end $$; create table a (b vector)",
  "create table a (similarity int, digest text); create index digest on a (digest)",
])("no extension is added for: %s", (script) => {
  expect(read(script).warnings).toEqual([]);
});
