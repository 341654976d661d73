// One database in this thread serves all the cases, since each boot takes a second or more.
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { bootEmpty } from "../../generator/schema/embedded/boot.js";
import { Loader } from "../../generator/schema/embedded/loader.js";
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
    if (!outcome.ok) throw stepFailed(step, outcome);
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
  ["SM5011", "0.sql:1 create extension postgis", "create extension postgis;"],
])("%s is reported at %s", async (code, place, script) => {
  const diagnostic = await diagnosticOf(() => load(script));
  expect([diagnostic.code, placeOf(diagnostic)]).toEqual([code, place]);
  expect(diagnostic.remedy).toContain("`database`");
});

test.each([
  ["create table\u00a0a ()", /"table<U\+00A0>a".*no-break space/],
  ["create table ${schema}.a ()", /placeholders/],
])("the cause of the error in %j is named", async (script, words) => {
  const { message, remedy } = await diagnosticOf(() => load(script));
  expect(message + remedy).toMatch(words);
});
