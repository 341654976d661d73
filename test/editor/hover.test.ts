import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Folder, TSCONFIG } from "../cli/support.js";
import { openEditor } from "./client.js";

const dao = (sql, returns = "Book[]", tag = "SqlQuery") => `export interface Review {
  /** @PrimaryKey */ id: number;
  stars: number | null;
}
export interface Book {
  /** @PrimaryKey */ id: number;
  title: string;
  pages?: number | null;
  /** @OneToMany("review") */ reviews?: Review[];
}
export interface Filter {
  size: { least: number };
  sort: "title" | "pages";
}
export interface Dao {
  /** 📚 @${tag} ${sql} */
  find(filter: Filter): Promise<${returns}>;
}
`;
const dir = new Folder().write({
  "package.json": { type: "module" },
  "tsconfig.json": TSCONFIG,
  "migrations/1_start.sql": `create table tome (id int primary key, isbn text, /* é */ name varchar(80) not null, pages text);
create table review (id int, gone int);
create schema shop;
create table shop.book (id int, title text);
create table log (at date, line text) partition by range (at);
create table log_old partition of log default;
create function twice(n int) returns int language sql return n;`,
  "migrations/2_more.sql": `alter table tome rename to book;
alter table book rename name to title;
alter table book drop pages, add pages int;
alter table book add column if not exists isbn text;
drop table review;
create table review (id int primary key, book_id int references book, stars int not null);
create table if not exists review (id int);
create table copy_of (like review);
alter table copy_of set schema shop;
alter table log add level int;
create view long_book as select id, title as heading from book;
do $$ begin alter table book add blurb text; end $$;
begin; alter table book rename isbn to ean; rollback;
create or replace function twice(n integer) returns int language sql return 2 * n;
set search_path = shop;
alter table book add pages int;`,
  "src/dao.ts": dao("select * from book"),
  "src/filed.ts": dao("").replace("@SqlQuery ", '@SqlQuery({ file: "./all.sql" })'),
  "src/all.sql": "select * from book",
  "src/text.ts": 'export const ALL = "select * from book";',
  "src/shared.ts": `import { ALL } from "./text.js";\n${dao("").replace("@SqlQuery ", "@SqlQuery(ALL)")}`,
});

let editor;
beforeAll(async () => void (editor = await openEditor(dir.path)));
afterAll(async () => {
  await editor.close();
  dir.remove();
});

const hoverIn = async (file, text) => (await editor.request("hover", editor.type(file, text)))?.contents.value;
const hover = (...statement) => hoverIn("src/dao.ts", dao(...statement));
const JOINED = "from book b left join review r on r.book_id = b.id";

test.for([
  [
    "select id, ti¦tle from book",
    ["title character varying(80)", "`book.title`", "Never NULL", "`Book.title: string`"],
  ],
  ["select id, title from book where pa¦ges > 1", ["pages integer", "Can be NULL, because book.pages has no NOT NULL"]],
  [`select b.*, r.id, r.st¦ars ${JOINED}`, ["Can be NULL, because the LEFT JOIN", "`Review.stars: number | null`"]],
  [`select b.* ${JOINED} where r.st¦ars is null`, ["Can be NULL, because the LEFT JOIN"]],
  [`select b.* from book b left join review r on r.st¦ars > 1`, ["Never NULL"]],
  ["select 1 as id, 'x' title, max(id) as pa¦ges from book", ["pages integer", "Can be NULL", "Book.pages"]],
  ["select id, title, max(id) pages from book group by id order by pa¦ges", ["Never NULL", "Book.pages"]],
  ["select ¦* from book", ["`book.pages` integer, can be NULL → `Book.pages`", "`book.isbn` text, can be NULL\n"]],
  ["select * from bo¦ok", ["table book (", "title character varying(80) not null"]],
  ["select ¦b.id from shop.book b", ["table shop.book as b", "title text"]],
  [
    "with n as (select count(*) as total from book) select b.* from book b, n where to¦tal > 1",
    ["total bigint", "Never"],
  ],
  ["select * from book where pages > :size.le¦ast", ["least: number", "Sent as `integer`"]],
  ["select * from book where pages > :filter.si¦ze.least", ["size: { least: number; }"]],
  ["select id, ti¦tle from book order by {{sort}}", ["Never NULL", "Book.title"]],
  ["select id, title from book order by {{so¦rt}}", ['"title"']],
  ["select id, title, coal¦esce(pages, 0) pages from book", ["The entry is `integer`. Never NULL. Fills `Book.pages"]],
  ["select id, upper(ti¦tle) title from book", ["From `book.title`", "Its entry fills `Book.title"]],
  ["select * from book, generate_series(1, 2) n where ¦n > 1", ["n integer"]],
  ["select tw¦ice(id) from book", ["twice(n integer) → integer"]],
  ["select nonsense, pa¦ges from book where and", ["pages integer", "Can be NULL"]],
])("hover: %s", async ([sql, parts]) => {
  const text = await hover(sql);
  for (const part of parts) expect(text).toContain(part);
});

test.for([
  ["select upper(ti¦tle) from book group by rollup (title)"],
  ["select 1 from book b left join (review r join book c on true) on true where r.st¦ars is null"],
  [`select nonsense, r.st¦ars ${JOINED}`],
  [`select (select r.st¦ars + 1) ${JOINED}`],
  [`select ¦r.stars ${JOINED}`],
  ["select ti¦tle from book union select null"],
  ["insert into book (id, title) values (1, '') returning id, title, old.i¦d + 1"],
  ["select * from book where exists (select from unnest(array[null::int]) id where i¦d is null)"],
  ["select 1 from (select title from book union select null) t where ti¦tle = ''"],
  ["merge into review r using book b on b.id = r.book_id when not matched by source and b.ti¦tle is null then delete"],
])("a value that can be NULL is not said to be otherwise: %s", async ([sql]) => {
  expect(await hover(sql)).toMatch(/^(?!.*(never NULL|not null[,\n]))```sql/is);
});

test("hover in a write with a whole object, in a file of SQL and in a constant", async () => {
  expect(await hover("update book set pa¦ges = 1", "void", "SqlUpdate")).toContain("pages integer");
  const patch = "update book set :filter.size, title = '' returning id, title, pa¦ges";
  const text = dao(patch, "Book", "SqlUpdate").replace("least", "pages");
  expect(await hoverIn("src/dao.ts", text)).toContain("Book.pages");
  expect(await hoverIn("src/all.sql", "select id,\n  ti¦tle from book")).toContain("Book.title");
  expect(await hoverIn("src/text.ts", 'export const ALL = "select id, ti¦tle from book";')).toContain("Book.title");
});

test.for([
  ["select 1 from bo¦ok", "table «tome» ("],
  ["select ti¦tle from book", "/* é */ «name»"],
  ["select pa¦ges from book", "drop pages, add «pages»"],
  ["select is¦bn from book", "key, «isbn»"],
  ["select bl¦urb from book", "add «blurb»"],
  ["select r.i¦d from review r", "review («id» int primary"],
  ["select pa¦ges from shop.book", "book add «pages»"],
  ["select 1 from shop.bo¦ok", "shop.«book»"],
  ["select st¦ars from shop.copy_of", "book, «stars»"],
  ["select le¦vel from log_old", "add «level»"],
  ["select hea¦ding from long_book", "as «heading»"],
  ["insert into review (st¦ars) values (1)", "book, «stars»"],
  ["select tw¦ice(1)", "replace function «twice»"],
  ["select ¦b.id from book b", "book «b»"],
  ["with few as (select 1) select * from f¦ew", "with «few»"],
  ["select * from book where pages > :fil¦ter.size.least", "find(«filter"],
  ["select * from book where pages > :size.le¦ast", "{ «least"],
  ["select to¦tal from (select count(*) as total from book) t", "as «total»"],
  ["select to¦tal from (select count(*) total, 1 from book) t", ") «total»"],
  ["select id, isbn as ti¦tle from book", "  «title"],
])("definition: %s", async ([sql, marked]) => {
  const [{ uri, range }, ...others] = await editor.request("definition", editor.type("src/dao.ts", dao(sql)));
  const text = uri.endsWith(".ts") ? dao(sql).replace("¦", "") : readFileSync(fileURLToPath(uri), "utf8");
  const line = text.split("\n")[range.start.line];
  const [start, end] = [range.start.character, range.end.character];
  expect(`${line.slice(0, start)}«${line.slice(start, end)}»${line.slice(end)}`).toContain(marked);
  expect(others).toEqual([]);
});

test.for([
  ["above", (text) => `-- new\n${text}`],
  ["on both sides", (text) => `-- new\n${text}\n-- new`],
])("definition follows a migration's unsaved edits %s", async ([, edit]) => {
  const name = "migrations/1_start.sql";
  editor.type(name, edit(dir.read(name)));
  const [{ range }] = await editor.request("definition", editor.type("src/dao.ts", dao("select 1 from shop.bo¦ok")));
  editor.discard(name);
  expect(range.start).toEqual({ line: 4, character: "create table shop.".length });
});

test("no offset and no prefix of a statement trips the server", async () => {
  const sql = `with t as (select * from book) select t."id", twice(:size.least) n from t join review using (id) order by n`;
  const ask = (at) => Promise.all(["hover", "definition"].map((method) => editor.request(method, at)));
  const { textDocument, position } = editor.type("src/all.sql", `¦${sql}`);
  for (let character = 0; character <= sql.length; character++)
    await ask({ textDocument, position: { ...position, character } });
  for (let end = 0; end <= sql.length; end++) await ask(editor.type("src/all.sql", `${sql.slice(0, end)}¦`));
  expect(editor.logs).toEqual([]);
}, 60_000);
