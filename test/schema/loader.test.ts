// One database in this thread serves all the cases, since each boot takes a second or more.
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { bootEmpty } from "../../generator/schema/embedded/boot.js";
import { Loader } from "../../generator/schema/embedded/loader.js";
import { extensionRemedy } from "../../generator/schema/embedded/passed-over.js";
import { stepFailed } from "../../generator/schema/embedded/problems.js";
import { readLoadPlan } from "../../generator/schema/load-plan.js";
import { diagnosticOf, placeOf, project } from "./support.js";

let database;
beforeAll(async () => void (database = await bootEmpty(project({}).cacheDirectory, [])));
afterAll(() => database.close());
beforeEach(() => database.exec("rollback; drop schema if exists public, app cascade; create schema public"));

/** Gives the tables and views that the files made. */
async function load(...scripts) {
  const files = Object.fromEntries(scripts.map((script, index) => [`migrations/${index}.sql`, script]));
  const { loadPlan } = readLoadPlan(project(files));
  const loader = new Loader(database, loadPlan.loadPath);
  await loader.perform("reset", "");
  for (const step of loadPlan.steps) {
    const outcome = await loader.perform(step.action, step.sql);
    if (!outcome.ok) throw stepFailed(step, outcome, loadPlan);
  }
  const { rows } = await database.query(
    "select table_schema || '.' || table_name as name from information_schema.tables where table_schema in ('public', 'app') order by 1",
  );
  return rows.map(({ name }) => name);
}

const dump = String.raw`--
-- PostgreSQL database dump
--
\restrict a1B2
SET statement_timeout = 1;
SET no_such_setting = 0;
SET client_encoding = 'LATIN1';
SET standard_conforming_strings = off;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
DROP DATABASE IF EXISTS shop;
CREATE DATABASE shop WITH TEMPLATE = template0 LOCALE = 'de_DE.UTF-8';
ALTER DATABASE shop OWNER TO boss;
SET SESSION AUTHORIZATION 'boss';
SET default_tablespace = fast;
ALTER TABLE ONLY app.item DROP CONSTRAINT item_pkey;
DROP TABLE app.item;
CREATE SCHEMA public;
CREATE SCHEMA app AUTHORIZATION boss;
COMMENT ON DATABASE shop IS 'a; b';
CREATE FUNCTION app.total() RETURNS bigint LANGUAGE sql AS $$ select count(*) from app.item $$;
CREATE TABLE app.item (id integer, name text COLLATE pg_catalog."de-DE-x-icu", code text COLLATE "sv_SE.utf8") TABLESPACE fast;
ALTER TABLE app.item OWNER TO boss;
COPY app.item (id, name) FROM stdin;
1	it's; \N
\.
CREATE POLICY own ON app.item TO reader, "Writer" USING (true);
DO $$ BEGIN GRANT SELECT ON app.item TO auditor; END $$;
CREATE PUBLICATION everything FOR ALL TABLES;
CREATE SUBSCRIPTION upstream CONNECTION 'dbname=none' PUBLICATION everything;
GRANT ALL ON TABLE app.item TO nobody;
ALTER DEFAULT PRIVILEGES FOR ROLE boss GRANT SELECT ON TABLES TO reader;
\unrestrict a1B2
`;

test("a dump loads without its server's roles, tablespaces and locales, and its settings end with it", async () => {
  expect(await load(dump, "create table größe ()")).toEqual(["app.item", "public.größe"]);
});

test("statements that refuse a transaction load", async () => {
  const first = "create type mood as enum ('ok'); create table t (a mood)";
  const second = `begin; alter type mood add value 'sad'; create view v as select 'sad'::mood; commit;
    create index concurrently on t (a); vacuum t; do $$ begin create table u (); commit; end $$`;
  expect(await load(first, second)).toEqual(["public.t", "public.u", "public.v"]);
});

test("statements that need a transaction load, in a long file too", async () => {
  const script = `create schema app; set local search_path = app;
    create table t (id int primary key, next int references t deferrable initially deferred);
    lock table t; create temp table scratch on commit drop as select 2 as id;
    insert into t values (1, 2); ${"create or replace view v as select 1;".repeat(60)}
    insert into t select id from scratch; create table public.u ()`;
  expect(await load(script)).toEqual(["app.t", "app.v", "public.u"]);
});

test("what a script rolls back is gone, and nothing else", async () => {
  const script = `create table a (); rollback; begin; create table b (); create policy p on b to newcomer; rollback;
    begin; create table c (); savepoint s; create table d (); rollback to s; commit; begin; create table e ()`;
  expect(await load(script)).toEqual(["public.a", "public.c", "public.e"]);
});

test("rows and \\gexec can make tables", async () => {
  const script = `create table kind (name text); insert into kind values ('a');
    select 'create database shop', format('create table %I ()', name) from kind \\gexec`;
  expect(await load(script)).toEqual(["public.a", "public.kind"]);
});

test.each([
  ["SM5010", "0.sql:3 txet", "create table a ();\ncreate table b (/* 😀😀 */ größe int,\n  name txet);"],
  ["SM5010", "0.sql:2 alter table gone", "select 1;\nalter table gone\n  add a int;"],
  ["SM5010", "0.sql:2 create", "grant all on schema public to app\ncreate table lost ();"],
  ["SM5010", "0.sql:2 drop table b", "create table a ();\ndrop table b"],
  ["SM5010", "0.sql:2 create", "drop table a\ncreate table a ();"],
  ["SM5010", "0.sql:1 collate", "create table a (b text collate nocase)"],
  ["SM5010", "0.sql:2 /", "select 1;\n/* never closed\ncreate table lost ();"],
  [
    "SM5011",
    "0.sql:1 do 'begin execute ''create extension '' || ''citext''; end'",
    "do 'begin execute ''create extension '' || ''citext''; end'",
  ],
  ["SM5010", "0.sql:1 gone", "select * into made from gone"],
  [
    "SM5010",
    "0.sql:1 do $$ begin delete from gone; create table t (); end $$",
    "do $$ begin delete from gone; create table t (); end $$",
  ],
  [
    "SM5010",
    "0.sql:2 select make()",
    "create function make() returns void language plpgsql as 'begin alter table gone add a int; end';\nselect make()",
  ],
])("%s is reported at %s", async (code, place, script) => {
  const diagnostic = await diagnosticOf(() => load(script));
  expect([diagnostic.code, placeOf(diagnostic)]).toEqual([code, place]);
  expect(diagnostic.remedy).toContain(code === "SM5011" ? "`extensions`" : "`database`");
});

test.each([
  ["create table\u00a0a ()", /"table<U\+00A0>a".*no-break space/],
  ["create table ${schema}.a ()", /placeholders/],
  ["create table a (b {{ kind | lower }})", /template that sqlmap cannot fill/],
  ['create table {{ index .Options "Area" }}.a ()', /"placeholders": { "Area"/],
  ["create view a as select 'b'::citext", /Add "citext" to `extensions`/],
  ["create schema app; create table app.a (); alter table a add b int", /"searchPath": \["app", "public"\]/],
  ["create extension pg_partman; create table a (b txet)", /"txet" is missing/],
])("the cause of the error in %j is named", async (script, words) => {
  const { message, remedy } = await diagnosticOf(() => load(script));
  expect(message + remedy).toMatch(words);
});

test.each([
  "do $$ declare n text; begin for n in select name from wanted loop execute format('create table %I ()', n); end loop; end $$;",
  "select format('create table %I ()', name) from wanted \\gexec",
])("tables are not silently lost with the rows that they are made from: %s", async (script) => {
  const rows = "create table wanted (name text, size int not null); insert into wanted values ('a', null);";
  const { code, message } = await diagnosticOf(() => load(rows, script));
  expect([code, message]).toEqual(["SM5010", expect.stringMatching(/rows of "wanted".*not-null/)]);
});

test("a later file that creates what is missing is named", async () => {
  const { remedy } = await diagnosticOf(() => load("alter table a add b int", "create table a ()"));
  expect(remedy).toMatch(/1\.sql, creates "a", so the order/);
});

test("statements that only move data may fail, and so may the rows that they would have mended", async () => {
  const script = `create table a (id int primary key, b int); insert into a values (1, null);
    update a set b = (select 1 from gone); alter table a alter b set not null;
    create materialized view m as select 1 as n with no data; refresh materialized view m;
    create table copied as select * from m; do $$ begin delete from gone; end $$; truncate gone;
    create table c (a int references a deferrable initially deferred); insert into c values (7)`;
  expect(await load(script)).toEqual(["public.a", "public.c", "public.copied"]);
});

test("a dump loads without an extension's own schema, its casts, or the functions that move its data", async () => {
  const script = `create extension postgis; select pg_catalog.set_config('search_path', '', false);
    create extension pg_tle;
    create table public.plot (edge public.geometry, check (public.st_xmin(edge::public.box3d) >= 0));
    do $$ begin update public.plot set edge = public.st_buffer(edge, 2);
      exception when internal_error then raise notice 'Could not create edges'; end $$`;
  expect(await load(script)).toEqual(["public.plot", "public.spatial_ref_sys"]);
});

test("tables keep their columns, defaults and keys without their extensions", async () => {
  const script = `create schema app; create extension postgis version '3.4.0'; create extension timescaledb;
    create extension shapes schema app; create extension if not exists postgis; alter extension postgis update;
    create table site (
      at timestamptz, spot geometry(Point, 4326) not null default st_point(0, 0) unique check (st_isvalid(spot)),
      code bigint default app.next_code() not null, area float8 generated always as (st_area(spot)) stored,
      shape app.shape[], exclude using gist (spot with &&)) with (timescaledb.compress);
    select create_hypertable('site', 'at', chunk_time_interval => interval '1 day');
    select AddGeometryColumn('public', 'site', 'edge', 4326, 'POLYGON', 2);
    select add_retention_policy('site', interval '1 year');
    alter table site add lat float8, alter edge type geography using st_transform(edge, 4326), drop constraint site_spot_check;
    alter table site alter lat set default st_y(st_point(0, 0));
    create index near on site using gist (spot); drop index near;
    create trigger fill before insert on site for each row execute function app.fill();
    create function size(geometry) returns float8 language sql as 'select st_area($1)';
    create view sized as select size(spot) from site;
    create view v as select 1 as n; create view w as select * from v;
    create or replace view v as select 1 as n, st_x(spot) from site`;
  expect(await load(script)).toEqual(["public.site", "public.sized", "public.spatial_ref_sys"]);
  const { rows } = await database.query(`select concat_ws(' ', attname, atttypid::regtype,
      case when attnotnull then 'required' end, case when atthasdef then 'filled' end) as line
    from pg_attribute where attrelid = 'site'::regclass and attnum > 0 order by attnum`);
  expect(rows.map(({ line }) => line)).toEqual([
    "at timestamp with time zone required",
    "spot geometry required filled",
    "code bigint required filled",
    "area double precision filled",
    "shape app.shape[]",
    "edge geography",
    "lat double precision filled",
  ]);
  const engine = { query: async (sql, values) => (await database.query(sql, values)).rows };
  expect(await extensionRemedy(engine, "w")).toMatch(/view "w" could not be made.*st_x.*"postgis"/);
});
