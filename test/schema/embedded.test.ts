import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openSchema } from "../../generator/schema/schema.js";
import { diagnosticOf, placeOf, project } from "./support.js";

async function open(settings) {
  const progress = [];
  const schema = await openSchema(settings, (text) => progress.push(text));
  onTestFinished(() => schema.close());
  return { schema, progress };
}

async function typesOf(schema, sql) {
  const result = await schema.describe(sql);
  return result.ok ? result.description.columns.map(({ type }) => type.display) : result.problem.message;
}

test("answers, problems included, come from the cache until the schema changes", async () => {
  const settings = project({ "schema.sql": "create table t (a int)" });
  const ask = (schema) =>
    Promise.all([schema.describe("select a from t"), schema.describe("select b from t"), schema.describeTable("t")]);
  const first = await open(settings);
  const answers = await ask(first.schema);
  expect(answers.map(({ ok }) => ok)).toEqual([true, false, true]);
  await first.schema.save();

  const second = await open(settings);
  second.schema.warmUp();
  expect(await ask(second.schema)).toEqual(answers);
  expect(second.progress).toEqual([]);

  fs.writeFileSync(path.join(settings.root, "schema.sql"), "create table t (a text)");
  expect(await typesOf((await open(settings)).schema, "select a from t")).toEqual(["text"]);
});

test("the fingerprint follows statements and settings, not remarks or places", async () => {
  const fingerprint = async (sql, more) => (await open(project({ "schema.sql": sql }, more))).schema.fingerprint;
  const plain = await fingerprint("select 1");
  expect(await fingerprint("-- a remark\r\nselect 1;")).toBe(plain);
  const others = [
    fingerprint("select 2"),
    fingerprint("select 1", { searchPath: ["app"] }),
    fingerprint("select 1", { extensions: ["citext"] }),
  ];
  expect(new Set([plain, ...(await Promise.all(others))]).size).toBe(4);
});

test("extensions load on their own or by the config, and only the config's search path lasts", async () => {
  const script = `create table t (a citext);
    create extension vector schema public; create extension "uuid-ossp";
    do $$ begin create extension if not exists earthdistance cascade; end $$;
    alter table t add b vector(3), add c uuid default uuid_generate_v4();
    create temp table t (z int); select set_config('search_path', '', false);`;
  const { schema } = await open(
    project({ "schema.sql": script }, { extensions: ["citext"], searchPath: ["app", "public"] }),
  );
  expect(await typesOf(schema, `select a, c, earth(), 'a' collate "fr_FR" from app.t`)).toEqual([
    "citext",
    "uuid",
    "double precision",
    "text",
  ]);
  expect(await typesOf(schema, "select b <-> '[1,2,3]' from t")).toEqual(["double precision"]);
});

test("Supabase's own schemas, roles and services are there", async () => {
  const migration = `create extension if not exists "pg_graphql" with schema "graphql";
    create extension if not exists "pgcrypto" with schema "extensions";
    create extension if not exists "pg_stat_statements" with schema "extensions";
    create table profile (id uuid default uuid_generate_v4() references auth.users);
    create policy own on profile to authenticated using (id = (select auth.uid()));
    insert into storage.buckets (id, name, public) values ('avatars', 'avatars', true);
    create policy own on storage.objects using ((storage.foldername(name))[1] = auth.uid()::text);
    alter table "storage"."objects" drop constraint objects_owner_fkey;
    drop trigger "upgraded" on "storage"."prefixes";
    create trigger kept before insert or update of name on storage.buckets for each row execute function storage.theirs();
    create trigger touch before update on profile for each row execute function storage.update_updated_at_column();
    alter publication supabase_realtime add table profile;
    select cron.schedule('nightly', '0 0 * * *', 'select 1');`;
  const { schema } = await open(project({ "supabase/migrations/20240101000000_init.sql": migration }));
  expect(await typesOf(schema, "select u.id, gen_salt('bf') from profile join auth.users u using (id)")).toEqual([
    "uuid",
    "text",
  ]);
});

test("a schema that does not load rejects every question, at its file and line", async () => {
  const { schema } = await open(project({ "schema.sql": "\\ir more.sql", "more.sql": "\ncreate table t (a itn);" }));
  schema.warmUp();
  expect(placeOf(await diagnosticOf(() => schema.describe("select 1")))).toBe("more.sql:2 itn");
  expect((await diagnosticOf(() => schema.describeTable("t"))).code).toBe("SM5010");
});

test("closing in mid-boot ends the thread, and a waiting question with it", async () => {
  const threads = () => process.getActiveResourcesInfo().filter((kind) => kind === "MessagePort").length;
  const before = threads();
  const { schema, progress } = await open(project({ "schema.sql": "do $$ begin loop end loop; end $$" }));
  schema.warmUp();
  expect(progress).toEqual(["Starting the embedded database"]);
  const question = diagnosticOf(() => schema.describe("select 1"));
  await schema.close();
  expect((await question).code).toBe("SM5014");
  await expect.poll(threads).toBeLessThanOrEqual(before);
});

test("a load resumes after the files that are unchanged, and finds their rows and sequences as they were", async () => {
  const settings = project({
    "db/migration/V1__base.sql": `create table kind (id serial primary key); insert into kind default values;
      ${"select 1;".repeat(500)}`,
    "db/migration/V2__item.sql": "create table item (kind int references kind, a int)",
    "db/migration/R__view.sql": "create or replace view v as select * from item",
  });
  async function load() {
    const { schema, progress } = await open({ ...settings, schema: ["db/migration"] });
    schema.warmUp();
    schema.progress("Checking statements");
    return { types: await typesOf(schema, "select * from v"), progress };
  }
  const first = await load();
  expect(first.types).toEqual(["integer", "integer"]);
  expect(first.progress).toContain("Loading the schema (1/3): V1__base.sql");

  const edited = `create table item (kind int references kind, a text);
    insert into kind default values; insert into item values (1), (2);`;
  fs.writeFileSync(path.join(settings.root, "db/migration/V2__item.sql"), edited);
  fs.writeFileSync(path.join(settings.root, "db/migration/V3__more.sql"), "alter table item add b date");
  expect(await load()).toEqual({
    types: ["integer", "text", "date"],
    progress: [
      "Starting the embedded database",
      "Loading the schema (2/4): V2__item.sql",
      "Loading the schema (3/4): V3__more.sql",
      "Loading the schema (4/4): R__view.sql",
      "Checking statements",
    ],
  });
});
