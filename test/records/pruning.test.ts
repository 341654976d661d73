import { database } from "sqlmap";
import { expect, test } from "vitest";
import { useCases } from "../checks/support.js";

const schema = `
  create extension citext;
  create sequence ticket;
  create table book (spare text, id int primary key, shelf int not null, title text not null, "order" text);
  create table note (junk text, id int primary key, book_id int not null references book, words text not null);
  create table login (junk text, name citext primary key, book_id int not null references book);
  create table draft (id int primary key, spare text, title text not null, mark int default 1);
  insert into book values ('z', 1, 7, 'b', null), ('y', 2, 7, 'c', null), ('x', 3, 8, 'a', null);
  insert into note values ('', 1, 1, 'one'), ('', 2, 1, 'two');
  insert into login values ('', 'Ann', 1);
  insert into draft values (1, '', 'first');
`;

/** Each gives these titles, and fetches these columns. */
const titles = {
  "select * from book order by book.id": ["bca", "title"],
  'select*from"book"order by 1': ["acb", "spare title"],
  "select * from book order by 4 desc": ["cba", "title"],
  "select * from book order by (3) desc, -(-2) desc": ["acb", "id shelf title"],
  "select * from book order by spare": ["acb", "spare title"],
  "select distinct on (3) * from book order by 3, 4 desc": ["ca", "shelf title"],
  "select b.* from book b group by (2, 4), b.id order by 4": ["abc", "id title"],
  "select distinct * from (select shelf, 'a' as title from book) b": ["aa", "shelf title"],
  "select * from (select shelf, 'a' as title from book) b union select 9, 'a'": ["aaa", "shelf title"],
  "select * from book union all (select * from book order by 2 desc limit 1) order by 4": ["aabc", "id title"],
  "select * from draft union all select generate_series(1, 2), spare, title, shelf from book where id = 1 order by 3": [
    "bbfirst",
    "id title",
  ],
  "select * from (select generate_series(1, 2) as n, 'a' as title) b": ["aa", "title"],
  "select (b).* from book b order by b.id": ["bca", "title"],
  "table book order by title": ["abc", "title"],
  "update book set shelf = shelf where id = 1 returning *": ["b", "title"],
};

const suite = useCases(schema, "", {
  titles: Object.keys(titles)
    .map((sql, index) => `/** @SqlQuery ${sql} */ q${index}(): Promise<{ title: string }[]>;`)
    .join("\n"),
  shapes: `
    import { column, type RowView } from "sqlmap";
    export function spareOf(row: RowView): string { return String(row.getColumn("spare", column.string)); }
    export interface Book { /** @PrimaryKey */ id: number; /** @OneToMany("note") */ notes: { /** @PrimaryKey */ id: number; words: string }[] }
    /** @SqlQuery select * from book left join note on book_id = book.id where shelf = 7 order by book.id, note.id */ stream(): AsyncIterable<Book>;
    /** @KeyColumn("shelf") @SqlQuery select * from book order by book.id */ groups(): Promise<Map<number, { title: string }[]>>;
    /** @SqlQuery select * from login join note using (book_id) order by note.id */ logins(): Promise<{ /** @PrimaryKey */ name: string; /** @OneToMany("note") */ notes: { words: string }[] }[]>;
    /** @SqlQuery select b.*, array(select n from note n where book_id = b.id order by id) as notes from book b where id = 1 */ nested(): Promise<{ title: string; notes: { words: string }[] }>;
    /** @SqlQuery select *, currval('ticket')::int as drawn from (select nextval('ticket') as n) t */ drawn(): Promise<{ drawn: number }>;
    /** @UseRowMapper(spareOf) @SqlQuery select * from book order by book.id */ mapped(): Promise<string[]>;
    /** @SqlUpdate update book set shelf = shelf returning * */ nothing(): Promise<void>;`,
  drafts: `
    /** @SqlQuery select * from draft order by draft.id */ all(): Promise<{ title: string }[]>;
    /** @SqlUpdate insert into draft :draft returning * */ add(draft: { id: number; title: string; mark?: number }): Promise<{ title: string }>;
    /** @SqlQuery select * from draft order by {{by}} limit 1 */ first(by: "1" | "3 desc"): Promise<{ title: string }>;`,
});

test("the output compiles", async () => {
  expect(["titles", "shapes", "drafts"].flatMap(suite.of)).toEqual([]);
  expect(await suite.typeErrors()).toBe("");
});

test.for(Object.entries(titles).map(([sql, expected], index) => [sql, index, ...expected]))(
  "%s",
  async ([, index, expected, fetched]) => {
    let sent;
    const db = database(suite.pool.db, { onQuery: ({ sql }) => void (sent = sql) });
    const rows = await (await suite.dao("titles", db))[`q${index}`]();
    expect(rows.map(({ title }) => title).join("")).toBe(expected);
    expect((await suite.pool.plain.query(sent)).fields.map(({ name }) => name).join(" ")).toBe(fetched);
  },
);

test("folds, Maps, added columns and records read the columns that are left", async () => {
  const dao = await suite.dao("shapes");
  const notes = [{ words: "one" }, { words: "two" }];
  const books = [];
  for await (const book of dao.stream()) books.push(book);
  expect(books).toEqual([
    { id: 1, notes: notes.map((note, index) => ({ id: index + 1, ...note })) },
    { id: 2, notes: [] },
  ]);
  expect([...(await dao.groups())]).toEqual([
    [7, [{ title: "b" }, { title: "c" }]],
    [8, [{ title: "a" }]],
  ]);
  expect(await dao.logins()).toEqual([{ name: "Ann", notes }]);
  expect(await dao.nested()).toEqual({ title: "b", notes });
  expect(await dao.drawn()).toEqual({ drawn: 1 });
  expect(await dao.nothing()).toBeUndefined();
});

test("a row mapper gets every column", async () => {
  expect(await (await suite.dao("shapes")).mapped()).toEqual(["z", "y", "x"]);
});

test("a column that nothing takes can be dropped", async () => {
  await suite.pool.sql("alter table draft drop column spare");
  const dao = await suite.dao("drafts");
  expect(await dao.add({ id: 2, title: "second" })).toEqual({ title: "second" });
  expect(await dao.all()).toEqual([{ title: "first" }, { title: "second" }]);
  expect([await dao.first("1"), await dao.first("3 desc")]).toEqual([{ title: "first" }, { title: "second" }]);
});
