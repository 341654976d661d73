import fs from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { addTypes, typeFixesIn } from "../../generator/fix/add-types.js";
import { runOnce } from "../../generator/pipeline/runner.js";
import { createDatabase } from "../support/database.js";
import { openPool } from "../support/drivers.js";
import { codesOf, COMMAND, Folder, folder, node, repository, typeErrors } from "./support.js";

const SCHEMA = `create type mood as enum ('calm', 'wild');
  create table movie (id int primary key generated always as identity, name text not null unique, release_year int,
    mood mood not null default 'calm');
  create table song (id int primary key, movie_id int not null references movie, title text not null, tags text[]);`;
const BASE = {
  "package.json": { type: "module" },
  "tsconfig.json": {
    extends: `${repository}/fixtures/tsconfig.base.json`,
    compilerOptions: { typeRoots: [`${repository}/node_modules/@types`] },
    include: ["*.ts"],
  },
};
const MOOD = '"calm" | "wild"';

// The annotations, and the member as it must come out. What stands in «» is left for the command to write.
const MEMBERS = [
  [
    "@SqlQuery select name, release_year from movie where id = :id",
    "find(id«: number»)«: Promise<{ name: string; releaseYear: number | null } | null>»",
  ],
  ["@SqlQuery select name from movie where id in (:ids)", "names(...ids«: number[]»)«: Promise<string[]>»"],
  ["@SqlQuery select mood from movie limit :count", `moods(count«: number»)«: Promise<(${MOOD})[]>»`],
  ["@SqlQuery select name from movie order by id limit 1", "first()«: Promise<string | null>»"],
  [
    "@SqlQuery select count(*) from movie where :year is null or release_year = :year",
    "count(year?«: number | null»)«: Promise<bigint>»",
  ],
  ["@SqlQuery select count(*) from movie having count(*) > 9", "many()«: Promise<bigint | null>»"],
  ["@SqlQuery select tags from song where id = 1", "tags()«: Promise<{ tags: string[] | null } | null>»"],
  [
    "@SqlQuery select m.name, array(select s from (select title from song where movie_id = m.id) s) as songs from movie m",
    "nested()«: Promise<{ name: string; songs: { title: string }[] }[]>»",
  ],
  [
    '@SqlQuery select id as "the id", name as song$name from movie',
    'odd()«: Promise<{ /** @ColumnName("the id") */ theId: number; /** @ColumnName("song$name") */ songName: string; }[]>»',
  ],
  ["@NotNull('r') @SqlQuery select int4range(1, 3) as r", "range()«: Promise<PgRange<number>>»"],
  [
    "@KeyColumn('movie_id') @ValueColumn('title') @SqlQuery select movie_id, title from song",
    "titles()«: Promise<Map<number, string[]>>»",
  ],
  ["@SqlQuery select id from movie order by {{by}}", 'sorted(by: "id" | "name")«: Promise<number[]>»'],
  [
    "@SqlUpdate insert into movie :movie returning id",
    `add(movie«: { name: string; releaseYear?: number | null; mood?: ${MOOD}; }»)«: Promise<number>»`,
  ],
  [
    "@SqlUpdate insert into movie (name) values (:m.name) on conflict do nothing returning id",
    "tryAdd: (m«: { name: string }») => Promise<number | null>",
  ],
  [
    "@SqlUpdate update movie set :patch, mood = 'wild' where id = :id",
    "change(id«: number», patch«: { name?: string; releaseYear?: number | null }»)«: Promise<number>»",
  ],
  [
    "@SqlBatch insert into song (id, movie_id, title) values (:id, :movieId, :title)",
    "addSongs(movieId«: number», songs«: { id: number; title: string }[]»)«: Promise<number[]>»",
  ],
  [
    "@SqlQuery select array(select release_year from movie order by id) as years, array[array[1], array[2]] as grid",
    "years()«: Promise<{ years: (number | null)[]; grid: number[][] }>»",
  ],
  [
    "@SqlQuery select array_agg(release_year) filter (where release_year is not null) as years from movie",
    "known()«: Promise<{ years: number[] | null }>»",
  ],
  [
    "@SqlQuery select id from movie where (name = :a or :a::varchar(9) is null) and (cast(:b as int) is null or id = :b::int and mood is not null) and release_year is not distinct from :c",
    "search(a«: string | null», b«: number | null», c«: number | null»)«: Promise<number[]>»",
  ],
  [
    "@SqlUpdate update movie set name = coalesce(:name, name), release_year = coalesce(:id, 0) where id = :id",
    "rename(id«: number», name«: string | null»)«: Promise<number>»",
  ],
  [
    "@SqlUpdate insert into movie :movie on conflict (name) do update set release_year = excluded.release_year",
    `put(movie«: { name: string; releaseYear: number | null; mood?: ${MOOD} }»)«: Promise<number>»`,
  ],
  ["@SqlCopy('movie')", "load(rows«: Iterable<{ name: string; releaseYear: number | null }>»)«: Promise<number>»"],
];
const BY_ID = "/** @SqlQuery select name from movie where id = :id */";
const FORMS = `«import type { PgRange } from "sqlmap";\r\n»/** 🎬 */\r
export abstract class Forms {\r
\t${BY_ID} abstract one(id«: number» /* key */)«: Promise<string | null>»; // kept
\t${BY_ID} two = «(»id«: number)»«: Promise<string | null>» => { throw id; };\r
\t/** @SqlQuery select :span::int4range as span, name, release_year as year_of_release from movie */\r
\tabstract three(span«: PgRange<number>»)«: Promise<{\r
\t\tspan: PgRange<number> | null;\r
\t\tname: string;\r
\t\tyearOfRelease: number | null;\r
\t}[]>»;\r
}
export abstract class Heir extends Forms {}`;

const untyped = (text) => text.replace(/«[^»]*»/g, "");
const typed = (text) => text.replace(/[«»]/g, "");
const daoOf = (members) =>
  `export interface Dao {\n${members.map(([tags, member]) => `  /** ${tags} */\n  ${member};\n`).join("")}}\n`;
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16();

const project = new Folder();
let database, pool, result;
beforeAll(async () => {
  database = await createDatabase(SCHEMA);
  pool = openPool(database);
  project.write({ ...BASE, "dao.ts": untyped(daoOf(MEMBERS)), "forms.ts": utf16(untyped(FORMS)) });
  fs.chmodSync(project.at("forms.ts"), 0o640);
  result = await node([...COMMAND, "fix", "--database", database], project.path);
});
afterAll(async () => {
  await pool.close();
  project.remove();
});

test("it says what it added, and generates code that compiles", async () => {
  expect(result).toMatchObject({ status: 0, stderr: "" });
  expect(result.stdout).toMatch(/^dao.ts:3:10 - added the type number$.*^Added \d+ types. Wrote 2 files.$/ms);
  expect(await typeErrors(project.path)).toBe("");
});

test.each(MEMBERS)("%s", (_, member) => {
  expect(project.read("dao.ts").replace(/\s+/g, " ")).toContain(` ${typed(member)};`);
});

test("the typed statements run", async () => {
  const dao = (await import(project.at("dao.sqlmap.ts"))).createDao(pool.db);
  const id = await dao.add({ name: "Up" });
  expect(await dao.change(id, { releaseYear: 2009 })).toBe(1);
  expect(await dao.addSongs(id, [{ id: 1, title: "Married Life" }])).toEqual([1]);
  expect(await dao.find(id)).toEqual({ name: "Up", releaseYear: 2009 });
  expect(await dao.nested()).toEqual([{ name: "Up", songs: [{ title: "Married Life" }] }]);
  expect(await dao.odd()).toEqual([{ theId: id, songName: "Up" }]);
  expect(await dao.titles()).toEqual(new Map([[id, ["Married Life"]]]));
  expect(await dao.load([{ name: "Coco", releaseYear: null }])).toBe(1);
  expect(await dao.years()).toEqual({ years: [2009, null], grid: [[1], [2]] });
  expect(await dao.search(null, null, 2009)).toEqual([id]);
  expect([await dao.count(null), await dao.many(), await dao.tags()]).toEqual([2n, null, { tags: null }]);
});

test("a file keeps its encoding, line ends, comments and mode", () => {
  const text = (bytes) => new TextDecoder("utf-16be", { ignoreBOM: true }).decode(bytes);
  expect(text(fs.readFileSync(project.at("forms.ts")))).toBe(`\uFEFF${typed(FORMS)}`);
  expect(fs.statSync(project.at("forms.ts")).mode & 0o777).toBe(0o640);
});

test("a second run has nothing to add", async () => {
  expect(await runOnce({ cwd: project.path, database }, { check: true })).toMatchObject({ ok: true, diagnostics: [] });
});

test("a remedy says why there is no fix, and a file that changed meanwhile stops every edit", async () => {
  const source = daoOf([
    ["@SqlQuery select * from movie, song", "a()"],
    ["@SqlQuery select 1, 2", "b()"],
    ["@SqlQuery select nme from movie", "c()"],
    ["@SqlQuery select 1", "d(_unused)"],
  ]);
  const other = folder({ ...BASE, "a.ts": source, "b.ts": source });
  const report = await runOnce({ cwd: other.path, database });
  expect(codesOf(report).slice(0, 5)).toEqual(["SM1404", "SM1404", "SM1404", "SM1404", "SM1450"]);
  expect(report.diagnostics.map(({ remedy }) => remedy).join()).toMatch(
    /called "id".*has no name.*nme.*adds Promise<number>.*does not name it/s,
  );
  other.write({ "b.ts": `// Edited.\n${source}` });
  const before = other.snapshot();
  expect(() => addTypes(typeFixesIn(report))).toThrow("SM6045");
  expect(other.snapshot()).toEqual(before);
});
