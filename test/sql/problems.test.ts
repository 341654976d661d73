import { expect, test } from "vitest";
import { MOVIES, textAt, useSchema } from "./support.js";

const db = useSchema(`${MOVIES} create schema shop; create table shop.item (id int);`);
const long = "é".repeat(32);

test.each([
  ["select 'é😀', :long.name::int, m.nmae from movie m", "SM2001", "m.nmae", '"m.name"'],
  ["select 'é😀' from moive", "SM2001", "moive", "Did you mean movie?"],
  ["select * from item", "SM2001", "item", "Did you mean shop.item?"],
  ["select x.id from movie", "SM2001", "x.id", "alias"],
  ["select id from movie, song", "SM2001", "id", "alias"],
  ["insert into movie (nmae) values (:n)", "SM2001", "nmae", 'Did you mean "name"?'],
  ["select from song where id in (:ids) and name = 1", "SM2001", "=", "text = integer"],
  ["select :a + :b", "SM2001", "+", ":a::integer"],
  ["select 'é😀', :a frm movie m", "SM2002", "movie", "syntax error"],
  ["select lowr(:n)", "SM2001", "lowr", 'Did you mean "lower"?'],
  ["select shop.lower(:n)", "SM2001", "shop.lower", "No function has this name"],
  ["select lower(1)", "SM2001", "lower", "argument types"],
  ["select from misc where id = :id and at > :t - interval '1 day'", "SM2001", ">", ":t::timestamp with time zone"],
  ["update misc set day = :t - interval '1 day'", "SM2001", ":t", ":t::date"],
  ["select id from\u00a0movie", "SM2002", "\u00a0", "U+00A0 is a no-break space"],
  ["select :id\u200b", "SM2002", "\u200b", '"id<U+200B>"'],
  ["select 1\u00a0from movie", "SM2002", "1", "U+00A0 is a no-break space"],
  ["select :a from", "SM2002", "from", "end of input"],
  ["select :größe, 'é😀', 'open", "SM2002", "'", "unterminated quoted string"],
  ["select 1 /* open", "SM2002", "/", "unterminated"],
  ["select \0 1", "SM2002", "1", "NUL"],
  ["select * from :table", "SM2003", ":table", "{{table}}"],
  ["select 1 in :ids", "SM2003", ":ids", "in (:ids)"],
  ["create table t (a int default :a)", "SM2003", ":a", "cannot stand here"],
  ["select :a, $1", "SM2004", "$1", "$1"],
  ["select 'é'; delete from song", "SM2005", "delete", "more than one"],
  ["", "SM2006", undefined, "empty"],
  [" ; -- nothing", "SM2006", undefined, "empty"],
  [`select 1 as "${long}"`, "SM2007", `"${long}"`, "64 bytes"],
  [`select * from (select 1 ${long}) s`, "SM2007", long, "64 bytes"],
  ["begin", "SM2008", "begin", "transaction"],
  ["savepoint a", "SM2008", "savepoint", "transaction"],
  ["copy song to stdout", "SM2009", "copy", "@SqlCopy"],
  ["select from song where (id, name) in (:keys)", "SM2010", ":keys", "unnest"],
  ["select from song order by id, :sort desc", "SM2011", ":sort", "{{sort}}"],
])("%s", async (sql, code, place, words) => {
  const { problem } = await db.describer.describe(sql);
  expect([problem.code, textAt(sql, problem.span)]).toEqual([code, place]);
  expect(`${problem.message} ${problem.remedy}`).toContain(words);
});

test("a refused statement still lists its parameters", async () => {
  const { parameters } = await db.describer.describe("select nope, :a.b, :c");
  expect(parameters.map(({ path }) => path)).toEqual([["a", "b"], ["c"]]);
});

test("an invisible character is the user's own in quotes and comments", async () => {
  const { columns } = await db.describe(`select '\u00a0' as "a\u00a0b" -- \u00a0`);
  expect(columns).toHaveLength(1);
});

test("a parameter's name may start with a dollar sign", async () => {
  const { placeholders } = await db.describe("select $a$:$b$a$ from song where id in (:$ids) and name = :o.$order");
  expect(placeholders.map(({ path }) => path)).toEqual([["$ids"], ["o", "$order"]]);
});
