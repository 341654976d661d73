import path from "node:path";
import { expect, test } from "vitest";
import { schemaWatchPaths } from "../../generator/schema/schema.js";
import { ScriptReader } from "../../generator/schema/script/reader.js";
import { sourceOffset } from "../../generator/schema/script/step.js";
import { findSchemaFiles } from "../../generator/schema/sources/find.js";
import { diagnosticOf, placeOf, project } from "./support.js";

function read(files, more = {}) {
  const settings = project(files, more);
  const found = findSchemaFiles(settings);
  const reader = new ScriptReader(settings.root, settings);
  for (const file of found.files) reader.read(file);
  const steps = reader.steps.filter(({ sql }) => sql !== "");
  const warnings = [...found.warnings, ...reader.warnings];
  return { steps, warnings, sql: steps.map(({ sql }) => sql), codes: warnings.map(({ code }) => code) };
}

const inMigrations = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`migrations/${name}`, text]));
const [one, two, down] = ["select 1;", "select 2;", "drop table kiln;"];
const plan = (...lines) => lines.map((line) => `${line} 2024-05-01T00:00:00Z A <a@example.test>\n`).join("");

test.each([
  ["tern", { "1_a.sql": `${one}\n---- create above / drop below ----\n${down}`, "2_b.sql": two }],
  ["tern's templates", { "1_a.sql": `{{ template "shared/a.sql" . }} ${two}`, "shared/a.sql": one }],
  ["tern's conditions", { "1_a.sql": `${one}{{ if .demo }} insert into t values (1); {{ else }}${two}{{ end }}` }],
  ["sql-migrate", { "1_a.sql": `-- +migrate Up\n${one}${two}`, "2_b.sql": `-- +migrate Down\n${down}` }],
  ["MyBatis", { "1_a.sql": `-- // a\n${one}${two}\n-- //@UNDO\n${down}` }],
  ["Play", { "1.sql": `# Kilns\n\n# --- !Ups\n${one}${two}\n# --- !Downs\n${down}` }],
  ["Atlas", { "1_a.sql": `-- atlas:txtar\n-- migration.sql --\n${one}${two}\n-- down.sql --\n${down}` }],
  [
    "Liquibase",
    { "a.sql": `--changeset a:1\nselect 1\n--changeset a:2 dbms:mysql\n${down}\n--changeset a:3 dbms:!h2\n${two}` },
  ],
  ["data with an unfilled placeholder", { "V1__a.sql": `${one} insert into kiln values (\${heat}); ${two}` }],
  ["plain marks", { "1_a.sql": `-- Up\n${one}${two}\n-- Down\n${down}` }],
  ["Postgrator", { "9.do.sql": one, "10.do.b.sql": two, "10.undo.b.sql": down, "10.undo.c.js": "" }],
  ["yoyo", { "1.a.sql": one + two, "1.a.rollback.sql": down }],
  ["db-migrate", { "1-a.js": "", "sqls/1-a-up.sql": one + two, "sqls/1-a-down.sql": down }],
  ["up and down folders", { "up/1.sql": one, "up/2.sql": two, "down/2.sql": down }],
  ["a migration that reverts another", { "1_prices.sql": one, "2_revert_prices.sql": two }],
  ["dialect folders", { "postgresql/1_a/up.sql": one + two, "mysql/1_a/up.sql": down }],
  ["dialects in names", { "1_a.up.sql": one, "2_b.postgres.up.sql": two, "2_b.sqlite3.up.sql": down }],
  ["a dialect's own variant", { "1_a.up.sql": one, "2_b.up.sql": down, "2_b.postgres.autocommit.up.sql": two }],
  ["diesel", { "20190101000000_b/up.sql": one, "2020-01-01-000000_a/up.sql": two }],
  ["Hasura", { "default/1600000000000_b/up.sql": one, "default/1700000000000_a/up.sql": two }],
  [
    "Sqitch's reworked change",
    { "sqitch.plan": plan("z", "@v1", "z [z@v1]"), "deploy/z@v1.sql": one, "deploy/z.sql": two, "verify/z.sql": down },
  ],
  [
    "Sqitch's required project",
    {
      "sqitch.plan": plan("a [base:z]"),
      "deploy/a.sql": two,
      "base/sqitch.plan": `%project=base\n${plan("z")}`,
      "base/deploy/z.sql": one,
    },
  ],
  [
    "graphile-migrate",
    { "committed/000001.sql": one, "current.sql": "--!include a.sql\n", "fixtures/a.sql": two, "fixtures/b.sql": down },
  ],
  [
    "graphile-migrate's config",
    {
      "../.gmrc": '{ // a\n "afterReset": ["!reset.sql"], "placeholders": { ":NUMBER": "2" } }',
      "reset.sql": one,
      "current/1-a.sql": "select :NUMBER;",
    },
  ],
])("%s", (_, files) => {
  expect(read(inMigrations(files))).toMatchObject({ sql: ["select 1", "select 2"], codes: [] });
});

test.each([
  ["SM5006", "2 files in", { "1_a.up.sql": one, "fixtures/a.sql": "", "fixtures/b.sql": "" }],
  ["SM5041", '"audit"', { "1_a.sql": "{{ if .audit }}\ncreate table log ();\n{{ end }}" }],
  ["SM5043", "down migration", { "1_a.sql": `${one}\n-- ROLLBACK\n${down}` }],
  ["SM5044", "V2__b.rs", { "V1__a.sql": one, "V2__b.rs": "" }],
  ["SM5046", "1_a_rollback.sql", { "1_a.sql": one, "1_a_rollback.sql": down, "revert/2.sql": down }],
])("%s warns of %s", (code, words, files) => {
  expect(read(inMigrations(files)).warnings).toMatchObject([{ code, message: expect.stringContaining(words) }]);
});

test.each([
  ["SM5004", "2_b.up.go, 3_c.up.go are", { "2_b.up.go": "", "2_b.down.go": "", "3_c.up.go": "" }],
  ["SM5042", "Go template", { "1_a.sql": "{{ range .names }}{{ end }}" }],
  ["SM5045", '"a"', { "sqitch.plan": plan("a") }],
])("%s refuses with %s", async (code, words, files) => {
  const message = expect.stringContaining(words);
  expect(await diagnosticOf(() => read(inMigrations(files)))).toMatchObject({ code, message });
});

test("Flyway's classes get a warning, which its remedy ends", () => {
  const files = { "src/main/resources/db/migration/V1__a.sql": one, "src/main/kotlin/db/migration/V2__B.kt": "" };
  const [{ message, remedy }] = read(files).warnings;
  expect(message).toContain("V2__B.kt");
  expect(read(files, { schema: JSON.parse(/\[.*\]/.exec(remedy)[0]) }).codes).toEqual([]);
});

test("a plan is found by default, and watched with its scripts", () => {
  const files = { "sqitch.conf": "[core]\n top_dir = pg", "pg/sqitch.plan": plan("a"), "pg/deploy/a.sql": one };
  expect(read(files).sql).toEqual(["select 1"]);
  const settings = project(files);
  const inputs = ["sqitch.conf", "pg/sqitch.plan", "pg/deploy"].map((name) => path.join(settings.root, name));
  expect(schemaWatchPaths(settings)).toEqual(expect.arrayContaining(inputs));
});

test("a history table is created before its first use, unless the files create it", () => {
  const use = "delete from schema_migrations where dirty";
  expect(read({ "migrations/1_a.up.sql": use }).sql).toEqual([expect.stringContaining("dirty boolean"), use]);
  const own = "create table if not exists public.schema_migrations (dirty boolean)";
  expect(read({ "schema.sql": `${own}; ${use}` }).sql).toEqual([own, use]);
});

test("placeholders are filled, and positions lead back to the file", () => {
  const text = `create table \${s}.kiln (a text default '{{ .s }}', :"s" txet)`;
  const [step] = read({ "schema.sql": text }, { placeholders: { s: "pottery" } }).steps;
  expect(step.sql).toBe(`create table pottery.kiln (a text default 'pottery', "pottery" txet)`);
  expect(sourceOffset(step, step.sql.indexOf("txet"))).toBe(text.indexOf("txet"));
});

test.each([
  ["grant select on kiln to ${app}, :other", "grant select on kiln to _app, _other"],
  ["select to_regclass('/* TEMPLATE: schema */kiln')", "select to_regclass('kiln')"],
  ['alter table kiln owner to :"app"', 'alter table kiln owner to "_app"'],
  ["create policy p on kiln to {{ .app }} using (true)", "create policy p on kiln to _app using (true)"],
  [
    "do $$ begin grant all on database ${db} to ${app}; end $$",
    "do $$ begin grant all on database postgres to _app; end $$",
  ],
  ["select a[1:n], '${x}', '{{1}}', json_object('a':b)", "select a[1:n], '${x}', '{{1}}', json_object('a':b)"],
])("%s needs no value", (text, sql) => {
  expect(read({ "schema.sql": text }).sql).toEqual([sql]);
});

test.each([
  ["create table ${s}.kiln ()", "${s}"],
  ['create table "${s}".kiln ()', "${s}"],
  ["create schema ${s} authorization ${s}", "${s}"],
  ["create table grant_${s} ()", "${s}"],
  ["do $$ begin create schema ${s}; end $$", "${s}"],
  ["create policy p on kiln using (a is distinct from :'s')", ":'s'"],
])("%s needs one", async (text, marked) => {
  const diagnostic = await diagnosticOf(() => read({ "migrations/V1__a.sql": text }));
  expect([diagnostic.code, placeOf(diagnostic)]).toEqual(["SM5040", `V1__a.sql:1 ${marked}`]);
  expect(diagnostic.remedy).toContain('"placeholders": { "s": ');
});

test("a schema that only the tool creates is implied by its tables, but not by one alone", () => {
  const tables = ["create table studio.kiln ()", "create table studio.glaze ()"];
  expect(read({ "schema.sql": tables.join(";") }).sql).toEqual(['create schema if not exists "studio"', ...tables]);
  expect(read({ "schema.sql": tables[0] }).sql).toEqual([tables[0]]);
});
