import { describe, expect, test } from "vitest";
import { MOVIES, textAt, useSchema } from "./support.js";

const db = useSchema(`${MOVIES}
  create table a (id int, x int);
  create table b (id bigint, y int);
  create table "user" ("select" int, "A b" int, größe int);
  create schema shop;
  create table shop.a (z int);
  create function pairs(n int) returns table (k int, v text) language sql as 'select 1, null';
  create function one_a() returns a language sql as 'select 1, 2';
  create procedure bump(inout n int) language sql as 'select n + 1';
  create materialized view frozen as select 1 as n;
`);

describe("stars", () => {
  test.each([
    ["select * from a", "a.id, a.x"],
    ["select 'é😀', t.* /* c */ , 1 from a t", "'é😀', t.id, t.x /* c */ , 1"],
    ['select * from "user"', '"user".select, "user"."A b", "user".größe'],
    ["select * from a join b using (id)", "id, a.x, b.y"],
    ["select * from a natural full join b", "id, a.x, b.y"],
    ["select * from b left join a using (id), a c", "b.id, b.y, a.x, c.id, c.x"],
    ["select u.* from a join b using (id) as u", "id"],
    ["select * from (a join b using (id)) j(k)", "j.k, j.x, j.y"],
    ["select * from a t(p)", "t.p, t.x"],
    ["select * from a, shop.a", "public.a.id, public.a.x, shop.a.z"],
    ["select * from (select 1, count(*), 2::int, (select 3 as n)) s", 's."?column?", s.count, s.int4, s.n'],
    ["select * from (select id from a)", "id"],
    ["select * from (values (1, 2)) v(n)", "v.n, v.column2"],
    ["select * from pairs(1) with ordinality", "pairs.k, pairs.v, pairs.ordinality"],
    ["select * from one_a() f, generate_series(1, 2) g", "f.id, f.x, g.g"],
    ["select * from unnest(array[1], array['a']) u(n, s), unnest(array[2]) w", "u.n, u.s, w.w"],
    ["select * from unnest(null::point2[]) p", 'p.x, p."Y"'],
    ["select * from jsonb_populate_recordset(null::a, '[]') r, b", "r.id, r.x, b.id, b.y"],
    ["select * from rows from (pairs(1), jsonb_to_record('{}') as (q int)) r", "r.k, r.v, r.q"],
    ["select * from json_table('[]', '$' columns (nested '$' columns (n int), m int)) j", "j.m, j.n"],
    ["select id, (spot).* from misc", 'id, (spot).x, (spot)."Y"'],
    ["select * from (select 1 as n, 2 as n) s", "*"],
    ["select s.*, a.* from (select 1 as n, 2 as n) s, a", "s.*, a.id, a.x"],
    ["select (spot).*, (spot).* from misc", "(spot).*, (spot).*"],
  ])("%s", async (sql, list) => {
    expect((await db.describe(sql)).sql).toBe(`select ${list}${sql.slice(sql.indexOf(" from "))}`);
  });

  test.each([
    ["select*from a where exists (select * from b)", "select a.id, a.x from a where exists (select * from b)"],
    [
      "table a union all (select * from b) order by 1",
      "select a.id, a.x from a union all (select b.id, b.y from b) order by 1",
    ],
    ["with a(n) as (select 1) select * from a", "with a(n) as (select 1) select a.n from a"],
    ["insert into a values (:id) returning *", "insert into a values ($1) returning a.id, a.x"],
    ["update a t set x = 1 from b returning *", "update a t set x = 1 from b returning t.id, t.x, b.id, b.y"],
    ["delete from a returning old.*", "delete from a returning old.id, old.x"],
    [
      "merge into a using b on true when matched then delete returning *",
      "merge into a using b on true when matched then delete returning b.id, b.y, a.id, a.x",
    ],
  ])("%s", async (sql, sent) => {
    expect((await db.describe(sql)).sql).toBe(sent);
  });

  test("a long list is wrapped", async () => {
    const { sql } = await db.describe("  select * from misc\n  where true");
    expect(sql.split("\n").map((line) => line.slice(0, 10))).toEqual(["  select m", "    misc.a", "  where tr"]);
  });
});

describe("origins", () => {
  test("each column has its form, items, source and place", async () => {
    const sql =
      "select 'é😀' e, id, t.*, y as label, y::text, x is distinct from 1 as from, t from a t join b using (id)";
    const { columns } = await db.describe(sql);
    expect(
      columns.map(({ label, form, items, source, span }) => [label, form, items, source, textAt(sql, span)]),
    ).toEqual([
      ["e", "labelled", [], "'é😀'", "'é😀' e"],
      ["id", "plain", [0, 1], "id", "id"],
      ["id", "star", [0], "t.id", "t.*"],
      ["x", "star", [0], "t.x", "t.*"],
      ["label", "labelled", [1], "b.y", "y as label"],
      ["y", "plain", [], "y::text", "y::text"],
      ["from", "labelled", [], "x is distinct from 1", "x is distinct from 1 as from"],
      ["t", "plain", [], "t", "t"],
    ]);
  });

  test.each([
    [
      "select from shop.a t, movie_song, pairs(1) p, (select 1) s",
      ["t a table", "movie_song movie_song", "p pairs", "s"],
    ],
    ["with c as (select 1) select from c, (a cross join b) j", ["c c", "j"]],
    ["update a set x = 1 from b", ["a a table", "b b table"]],
    ["delete from a t using b", ["t a table", "b b table"]],
    ["insert into a select * from b", ["a a table"]],
    ["merge into a using b on true when matched then delete", ["a a table", "b b table"]],
    ["table a union table b", []],
  ])("%s", async (sql, expected) => {
    const { fromItems } = await db.describe(sql);
    expect(
      fromItems.map(({ alias, table, isTable }) => [alias, table, isTable && "table"].filter(Boolean).join(" ")),
    ).toEqual(expected);
  });
});

describe("order and limit", () => {
  const from =
    "select m.id, s.name, m.id as again, lower(m.name) from movie m join song s on s.movie_id = m.id order by";
  test.each([
    ["1 desc", { columns: [0, 2], items: [0] }],
    ["name", { columns: [1], items: [1] }],
    ["s.movie_id", { columns: [0, 2], items: [1] }],
    ["LOWER( m.name )", { columns: [3], items: [0] }],
    ["year + seconds", { columns: [], items: [0, 1] }],
    ["(select count(*) from a where a.x = m.id)", { columns: [], items: [0] }],
    ["m.id + random()", { columns: [] }],
    ["rank() over (order by m.id)", { columns: [] }],
  ])("order by %s", async (term, expected) => {
    expect((await db.describe(`${from} ${term}`)).orderBy).toEqual([expected]);
  });

  test("a set operation is ordered by its own columns", async () => {
    expect((await db.describe("table a union table b order by x, 1")).orderBy).toEqual([
      { columns: [1] },
      { columns: [0] },
    ]);
  });

  test.each([
    ["select * from a limit :n offset (select 1 limit 1) for update", "limit :n offset (select 1 limit 1)"],
    ["with c as (select 1 limit 1) (select 1 as limit from c fetch first row only)", "fetch first row only"],
    ["select * from (select 1 limit 1) s limit all", undefined],
  ])("%s", async (sql, expected) => {
    expect(textAt(sql, (await db.describe(sql)).limit)).toBe(expected);
  });
});

test.each([
  ["call bump(:n)", ["n"]],
  ["show timezone", ["TimeZone"]],
  ["explain select * from a where id = :id", ["QUERY PLAN"]],
  ["values (1, 2)", ["column1", "column2"]],
  ["select * into fresh from a", []],
  ["truncate a", []],
  ["create table fresh (id int)", []],
  ["set local work_mem = '1MB'", []],
  ["refresh materialized view frozen", []],
  ["do $$ begin perform 1; end $$;", []],
])("%s describes", async (sql, labels) => {
  expect((await db.describe(sql)).columns.map(({ label }) => label)).toEqual(labels);
});
