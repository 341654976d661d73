import { TextDocument } from "vscode-languageserver-textdocument";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Folder, TSCONFIG } from "../cli/support.js";
import { openEditor } from "./client.js";

const TYPES = `export interface Track { id: number; playTime: number; composer: { fullName: string } }
export interface Album { id: number; /** @OneToMany */ tracks: Track[] }
export interface Filter { minYear: number; owner: { id: number; nick: string }; sort: "id" | "title" }`;
const member = (text) =>
  `import type { Album, Filter, Track } from "./types.js";\nexport interface Dao {\n  ${text}\n}\n`;
const FIND = "find(filter: Filter, tracks: Track[]): Promise<Album[]>;";
const query = (sql) => member(`/** 🎵 @SqlQuery ${sql} */\n  ${FIND}`);
const constant = (literal) => `const SQL = ${literal};\n${member(`/** @SqlQuery(SQL) */ ${FIND}`)}`;

const dir = new Folder().write({
  "package.json": { type: "module" },
  "tsconfig.json": TSCONFIG,
  "schema.sql": `create table album (id integer primary key, title text not null);
    comment on column album.title is 'As on the cover';
    create table track (id integer primary key, album_id integer references album, seconds integer);
    create view "Chart" as select 1 as "order", 2 as "topTen";
    create schema shop;
    create table shop.sale (price numeric);
    create type shop."Mood" as enum ('up');
    alter table track add moods shop."Mood"[];
    create function best(n numeric(3, 1)) returns table (place integer, "Title" text) language sql as 'table album';
    create function all_albums() returns setof album language sql as 'table album';
    create function loudness(integer) returns integer language sql return 1;`,
  "src/types.ts": TYPES,
  "src/dao.ts": query("select id from album"),
  "src/filed.ts": member(`/** @SqlQuery({ file: "./find.sql" }) */ ${FIND}`),
  "src/find.sql": "select id from album",
});

let editor;
beforeAll(async () => void (editor = await openEditor(dir.path)));
afterAll(async () => {
  await editor.close();
  dir.remove();
});

const itemsAt = async (text, file = "src/dao.ts") =>
  (await editor.request("completion", editor.type(file, text)))?.items ?? [];
const labelsOf = (items) => items.map(({ label }) => label).join(" ");
const [FUNCTION, KEYWORD] = [3, 14];
const namesAt = async (...place) =>
  labelsOf((await itemsAt(...place)).filter(({ kind }) => kind !== FUNCTION && kind !== KEYWORD));

/** A change of signature shows once it has been analysed. */
async function declare(text) {
  editor.type("src/dao.ts", text);
  await editor.diagnostics("src/dao.ts");
}

const TABLES = "Chart album track shop.sale public shop";

test.for([
  ["select 1 from ¦", TABLES],
  ["select 1 from album a join track t on true, ¦", TABLES],
  ["select 1 from album left join tr¦ where", TABLES],
  ["insert into ¦", TABLES],
  ["update ¦", TABLES],
  ["delete from album using ¦", TABLES],
  ["select 1 from shop.¦", "sale"],
  ["with a as (select 1), b as (select 1 from ¦), c as (select 1) select 1", `a ${TABLES}`],
  ["select 1 from album ¦", ""],
  ["select t.¦ from album a join track t on t.album_id = a.id", "id album_id seconds moods"],
  ["select count(T.¦ from track t", "id album_id seconds moods"],
  ["select t.¦ from (album a join track as t on true) where title = 'open", "id album_id seconds moods"],
  ["select {@link COLUMNS}, ¦ from album order by {{sort}}", "id title album"],
  ["select extract(year from ¦) from album", "id title album"],
  ["select 1 from album where id is distinct from ¦", "id title album"],
  ["select 1 from album where order¦", "id title album"],
  ["select 1 from album a where exists (select 1 from shop.sale where ¦", "price id title sale a"],
  ["select 1 from album a, (select ¦ from shop.sale) s", "price sale"],
  ["select 1 from album a, lateral (select ¦) s", "id title a"],
  ["select id from album union select ¦ from shop.sale", "price sale"],
  ["select s.¦ from (select a.*, 1 one, count(*), id + 1, id::text as key from album a) s", "id title one count key"],
  ["with recursive r(n) as (select 1 union select r.¦ from r) select 1", "n"],
  ["with gone as (delete from album returning title) select ¦ from gone", "title gone"],
  ["select u.¦ from unnest(:ids) with ordinality u(id, place)", "id place"],
  ["select count(*) filter (where ¦) from album", "id title album"],
  ["select (a).¦ from album a", ""],
  ["select c.¦ from best(1) c", "place Title"],
  ["select all_albums.¦ from all_albums()", "id title"],
  ["select e.¦ from jsonb_each('{}') e", "key value"],
  ["update album set id = 1 returning old.¦", "id title"],
  ["select 1 from album join track using (¦)", "id"],
  ["select upper(title) as loud from album order by ¦", "loud id title album"],
  ["insert into track (id, ¦", "album_id seconds moods"],
  ["insert into track select ¦ from album", "id title album"],
  ["insert into album values (1) on conflict (¦)", "id title"],
  ["insert into album values (1) on conflict (id) do update set ¦", "id title"],
  ["insert into album values (1) on conflict (id) do update set title = excluded.¦", "id title"],
  ["insert into album select 1 from track returning ¦", "id title album"],
  ["update album set id = 1, ¦ from track", "id title"],
  ["update album set id = ¦ from shop.sale s", "id title price album s"],
  ["merge into album a using track t on true when matched then update set ¦", "id title"],
  ["merge into album a using track t on true when not matched then insert (¦", "id title"],
  ["select :¦", "minYear owner sort filter tracks"],
  ["select :owner.¦", "id nick"],
  ["select :filter.owner.n¦", "id nick"],
  ["select 1 where 1 in (:tracks.composer.¦", "fullName"],
  ["select 1 order by {{¦}}", "sort filter"],
  ["select 1 as ¦", "id tracks"],
  ['select 1 as "tracks.¦" from album', "id play_time composer"],
  ['select 1 as "tracks.composer.¦ from album', "full_name"],
  ["select 1 as composer$¦", "full_name"],
])("%s", async ([sql, names]) => {
  expect(await namesAt(query(sql))).toBe(names);
});

test.for([
  query("select 'a ¦' from album"),
  query("select ':¦"),
  query("select id -- from ¦\n from album"),
  query("select {@link ¦} from album"),
  query("select 1").replace("find(", "find(¦"),
  `${query("select 1")}// @¦`,
  `${query("select 1")}const text = "/** @¦ */";`,
])("nothing is offered in %j", async (text) => {
  expect(await itemsAt(text)).toEqual([]);
});

test.for([
  [query('select c."to¦" from "Chart" c'), "topTen", 'select c."topTen" from'],
  [query('select c."to¦ from "Chart" c'), "topTen", 'select c."topTen" from'],
  [query('select or¦ from "Chart"'), "order", 'select "order" from'],
  [query("select i¦ from album a, track t"), "id", "select a.id from"],
  [query("select 1\n   * from al¦\n   * where true"), "album", "* from album\n"],
  [query("select :owner.ni¦"), "nick", "select :owner.nick "],
  [query('select 1 as "tracks.pl¦"'), "play_time", 'as "tracks.play_time" '],
  [query("SEL¦"), "SELECT", "@SqlQuery SELECT "],
  [query("select 1 from album order ¦"), "by", "order by "],
  [query("insert into album values (1) on con¦"), "conflict", "on conflict "],
  [query("select id::big¦ from album"), "bigint", "id::bigint from"],
  [query("select f(cast(id as ¦)) from album"), "double precision", "as double precision))"],
  [query("select 'up'::¦"), "shop.Mood", `::shop."Mood" `],
  [query("select cast('up' as shop.M¦"), "Mood", 'as shop."Mood" '],
  [query('select * from "Chart"\n   * @NotNull("order", "to¦'), "topTen", '"order", "topTen '],
  [query("¦"), "select", "@SqlQuery select "],
  [query("select 1\n   * @Not¦"), "NotNull", "* @NotNull "],
  [member('/** @SqlCopy("shop.s¦") */ load(rows: Track[]): Promise<void>;'), "sale", '("shop.sale")'],
  [member('/** @SqlCopy("track", { columns: ["id", "¦"] }) */ load(): Promise<void>;'), "seconds", '"id", "seconds"]'],
  [constant('"select 1 from Ch¦"'), "Chart", String.raw`"select 1 from \"Chart\"";`],
  [constant(String.raw`"select 1 from \"Ch¦\""`), "Chart", String.raw`"select 1 from \"Chart\"";`],
  [constant("`select ¦ from album`"), "title", "`select title from album`"],
])("accepting a suggestion replaces what was typed: %#", async ([text, label, result]) => {
  const { textEdit } = (await itemsAt(text)).find((item) => item.label === label);
  const document = TextDocument.create("", "", 0, text.replace("¦", ""));
  expect(TextDocument.applyEdits(document, [textEdit])).toContain(result);
});

test("columns have their types and comments, and come before keywords and functions, the user's first", async () => {
  const items = await itemsAt("select lo¦ from album", "src/find.sql");
  expect(items[1]).toMatchObject({ label: "title", detail: "text not null (album)", documentation: "As on the cover" });
  expect(items.find(({ label }) => label === "lower").documentation).toContain("→");
  const sorted = labelsOf(items.toSorted((a, b) => a.sortText.localeCompare(b.sortText)));
  expect(sorted).toMatch(/title .* case .* loudness .*lower/);
  expect(sorted).not.toContain("upper");
});

test("a batch's parameters are its elements' properties, and two objects need their names", async () => {
  const batch = member("/** @SqlBatch delete from track where id = :¦ */ drop(tracks: Track[]): Promise<void>;");
  await declare(batch);
  expect(await namesAt(batch)).toBe("id playTime composer tracks");
  const two = member("/** @SqlQuery select :¦ */ both(a: Track, b: Album): Promise<number>;");
  await declare(two);
  expect(await namesAt(two)).toBe("a b");
});

test("columns come from a linked fragment, and in a comment that is still open", async () => {
  const linked = (sql) => `const FROM = "from album a";\n${query(sql)}`;
  await declare(linked("select 1 {@link FROM}"));
  expect(await namesAt(linked("select a.¦ {@link FROM}"))).toBe("id title");
  expect(await namesAt(member("/** @SqlQuery select 1 from album a where a.¦"))).toBe("id title");
});

test("tags are those that fit the declaration, with their forms", async () => {
  const items = await itemsAt(member("/** @¦ */ find(): Promise<number>;"));
  expect(labelsOf(items)).toMatch(/^SqlQuery .*NotNull/);
  expect(items.find(({ label }) => label === "KeyColumn").detail).toBe('@KeyColumn("label")');
  expect(labelsOf(await itemsAt("/** @¦ */ export interface Row {}"))).toBe("UseCodec Naming Entity AllowWarning");
  expect(labelsOf(await itemsAt("export interface Row {\n/** @¦"))).toContain("PrimaryKey");
});

test.for([
  [member(`/** @KeyColumn("¦")\n * @SqlQuery select a.*, 1 as n, 1 + 1 from album a */ ${FIND}`), "id title n"],
  [member(`/** @SqlQuery("select title from album") @ValueColumn('¦') */ ${FIND}`), "title"],
  [member(`/** @SqlQuery({ file: "./find.sql" })\n * @SingleValue("¦ */ ${FIND}`), "filter tracks"],
  ['export interface TrackRow { /** @ColumnName({ read: "¦" }) */ length: number }', "id album_id seconds moods order"],
  [`interface A { /** @OneToMany("¦") */ all: A[] }\n${query("select 1 from track t order by 1")}`, "t Chart album"],
  ['/** @Naming("¦") */ export interface Row { id: number }', "snake_case"],
  [member(`/** @AllowWarning("¦")\n * @SqlQuery select id from album */ ${FIND}`), "SM3004"],
])("a tag's argument: %s", async ([text, start]) => {
  expect((await namesAt(text)).slice(0, start.length)).toBe(start);
});

test("no offset and no prefix of a statement trips the server", async () => {
  const sql = `with w(n) as (select 1) select a."id", f(:owner.id) as "tracks.id" from (album a join w using (n)) -- c
    where x[1:2] = $$y$$ order by {{sort}}`;
  const start = editor.type("src/find.sql", sql);
  const document = TextDocument.create("", "", 0, sql);
  const offsets = [...Array(sql.length + 1).keys()];
  const answers = await Promise.all([
    ...offsets.map((at) => editor.request("completion", { ...start, position: document.positionAt(at) })),
    ...offsets.map((at) => editor.request("completion", editor.type("src/find.sql", `${sql.slice(0, at)}¦`))),
  ]);
  expect(answers.filter((answer) => answer?.items.length > 0).length).toBeGreaterThan(sql.length);
  expect(editor.logs).toEqual([]);
});
