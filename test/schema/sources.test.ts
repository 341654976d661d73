import path from "node:path";
import { describe, expect, test } from "vitest";
import { schemaWatchPaths } from "../../generator/schema/schema.js";
import { findSchemaFiles } from "../../generator/schema/sources/find.js";
import { diagnosticOf, project } from "./support.js";

const empty = (folder, names, content = "") => Object.fromEntries(names.map((name) => [`${folder}/${name}`, content]));
const journal = (...tags) => JSON.stringify({ entries: tags.map((tag, idx) => ({ idx, tag })) });

function found(files, schema) {
  const settings = project(files, { schema });
  const { files: ordered, warnings } = findSchemaFiles(settings);
  return { names: ordered.map((file) => path.relative(settings.root, file).replaceAll(path.sep, "/")), warnings };
}

describe.each([
  [
    "Prisma",
    "prisma/migrations",
    ["0_init/migration.sql", "20231231120000_a/migration.sql", "20240105_b/migration.sql"],
    ["0_init/down.sql", "migration_lock.toml"],
  ],
  [
    "Drizzle's folders",
    "drizzle",
    ["20240101000000_b/migration.sql", "20240102000000_a/migration.sql"],
    ["20240101000000_b/snapshot.json", "schema.ts"],
  ],
  ["Supabase", "supabase/migrations", ["20231231120000_b.sql", "20240105_a.sql"], []],
  [
    "Flyway",
    "src/main/resources/db/migration",
    [
      "beforeMigrate.sql",
      "z/V1__a.sql",
      "V1_1__b.sql",
      "V1.2__c.sql",
      "a/V1.10__d.sql",
      "V9__e.sql",
      "V10__f.sql",
      "R__a_view.sql",
      "R__b.sql",
      "afterMigrate.sql",
    ],
    ["U9__e.sql", "beforeClean.sql"],
  ],
  [
    "Flyway with a baseline",
    "db/migration",
    ["B2__base.sql", "V2.1__c.sql", "V3__d.sql"],
    ["B1__old.sql", "V1__a.sql", "V2__b.sql"],
  ],
  ["golang-migrate", "migrations", ["9_b.up.sql", "10_a.up.sql"], ["9_b.down.sql", "10_a.down.sql", "embed.go"]],
  ["node-pg-migrate", "migrations", ["20230101000000000_a.sql", "1704067200000_b.sql", "20250101000000000_c.sql"], []],
  [
    "plain files",
    "db/migrations",
    ["2_cool_down.sql", "9_x_up.sql", "10_tables/a.sql", "11_views.sql"],
    ["9_x_down.sql", "README.md"],
  ],
])("%s", (_, folder, applied, others) => {
  test.each([[undefined], [[folder]], [[`${folder}/**/*.sql`]]])(
    "applies in its own order with schema: %j",
    (schema) => {
      const names = applied.map((name) => `${folder}/${name}`);
      expect(found(empty(folder, [...applied, ...others].reverse()), schema)).toEqual({ names, warnings: [] });
    },
  );
});

test("Drizzle's journal decides, and a file that it does not list is pointed out", () => {
  const files = {
    ...empty("drizzle", ["0000_a.sql", "0001_b.sql", "0001_c.sql"]),
    "drizzle/meta/_journal.json": journal("0001_c", "0000_a"),
  };
  expect(found(files)).toMatchObject({
    names: ["drizzle/0001_c.sql", "drizzle/0000_a.sql"],
    warnings: [{ code: "SM5006" }],
  });
});

test.each(["-- +goose Up", "-- migrate:up"])("a tool that writes %s does not look in subfolders", (mark) => {
  expect(found(empty("migrations", ["10_a.sql", "9_b.sql", "old/1_c.sql"], mark))).toMatchObject({
    names: ["migrations/9_b.sql", "migrations/10_a.sql"],
    warnings: [{ code: "SM5006" }],
  });
});

test("entries keep their order, give each file once, and can exclude", () => {
  const files = empty("[db] (old)", ["a.sql", "seed.sql", "types.sql"]);
  const { names } = found(files, ["[db] (old)/types.sql", "[db] (old)/*.sql", "!**/seed.sql"]);
  expect(names).toEqual(["[db] (old)/types.sql", "[db] (old)/a.sql"]);
});

test("schema.sql wins over a folder, and a folder over its dump", () => {
  const files = { "db/migrations/1_a.sql": "", "db/schema.sql": "" };
  expect(found(files).names).toEqual(["db/migrations/1_a.sql"]);
  expect(found({ ...files, "schema.sql": "" }).names).toEqual(["schema.sql"]);
});

test.each([
  ["SM5001", "Found no schema", { "migrations/README.md": "" }, undefined],
  ["SM5002", "drizzle, migrations", { "drizzle/1.sql": "", "migrations/1.sql": "" }, undefined],
  ["SM5003", 'Did you mean "schema.sql"?', { "schema.sql": "" }, ["shema.sql"]],
  ["SM5003", "db/*.sql", { "db/a.txt": "" }, ["db/*.sql"]],
  ["SM5004", "2_b.js", empty("migrations", ["1_a.sql", "2_b.js"]), undefined],
  ["SM5004", "00001_a.go", empty("migrations", ["00001_a.go"]), undefined],
  ["SM5004", "V2__b.java", empty("sql", ["V1__a.sql", "V2__b.java"]), ["sql"]],
  [
    "SM5005",
    "b.sql, which does not exist",
    { "drizzle/a.sql": "", "drizzle/meta/_journal.json": journal("a", "b") },
    undefined,
  ],
  ["SM5005", "not valid JSON", { "drizzle/a.sql": "", "drizzle/meta/_journal.json": "<<<<<<<" }, undefined],
])("%s: %s", async (code, words, files, schema) => {
  const diagnostic = await diagnosticOf(() => found(files, schema));
  expect(diagnostic.code).toBe(code);
  expect(diagnostic.message + diagnostic.remedy).toContain(words);
});

test("watching covers what is not there yet", () => {
  const watched = (files, more) => {
    const settings = project(files, more);
    return schemaWatchPaths(settings).map((file) => path.relative(settings.root, file));
  };
  expect(watched({})).toEqual(expect.arrayContaining(["schema.sql", "migrations"]));
  expect(watched({}, { schema: ["db/**/*.sql"] })).toEqual(["db"]);
  expect(watched({ "a.sql": "\\ir b.sql" }, { schema: ["a.sql"] })).toEqual(["a.sql", "b.sql"]);
  expect(watched({}, { database: "postgres://127.0.0.1/shop" })).toEqual([]);
});

test("Flyway's versions run across neighbouring entries, unless those repeat a version", () => {
  const files = { ...empty("a", ["V1__a.sql", "V3__c.sql", "R__v.sql"]), "b/V2__b.sql": "", "c/V01__d.sql": "" };
  const own = ["a/V1__a.sql", "a/V3__c.sql", "a/R__v.sql"];
  expect(found(files, ["a", "b"]).names).toEqual(own.toSpliced(1, 0, "b/V2__b.sql"));
  expect(found(files, ["a", "c"]).names).toEqual([...own, "c/V01__d.sql"]);
  expect(found(files, ["a", "b/V2__b.sql"]).names).toEqual([...own, "b/V2__b.sql"]);
});

test.each([
  ["Rails", "db/structure.sql", "db/migrate/1_a.rb"],
  ["Ecto", "priv/repo/structure.sql", "priv/repo/migrations/1_a.exs"],
])("the dump of %s is found by default", (_, dump, migration) => {
  expect(found({ [dump]: "", [migration]: "" }).names).toEqual([dump]);
});
