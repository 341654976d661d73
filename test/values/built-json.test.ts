import { describe, expect, test } from "vitest";
import { useCases } from "../checks/support.js";

const schema = `
  create table chef (id integer primary key, name text not null, nick_name text, hired_at timestamptz not null, notes jsonb not null default '{}');
  create table dish (id integer primary key, chef_id integer not null references chef, title text not null, spicy boolean not null, grid integer[]);
  create view menu as select c.id, json_agg(json_build_object('id', d.id, 'title', d.title)) as dishes from chef c left join dish d on d.chef_id = c.id group by c.id;
  create view card as select id, nick_name, jsonb_build_object('kind', 'chef', 'nick', nick_name) as card from chef;
  insert into chef (id, name, hired_at) values (1, 'a', now()), (2, 'b', now());
  insert into dish values (1, 1, 'soup', false, '{{1}}');`;
const shared = `export interface Dish { id: number; title: string }`;
const query = (sql, type) => `/** @SqlQuery ${sql} */ q(): Promise<{ j: ${type} }[]>;`;
const chef = (expression, type) => query(`select ${expression} j from chef c`, type);
const joined = "from chef c left join dish d on d.chef_id = c.id";
const grouped = (expression, type) => query(`select ${expression} j ${joined} group by c.id`, type);
const dishes = (expression, type) =>
  chef(`coalesce((select ${expression} from dish d where d.chef_id = c.id), '[]')`, type);

// Reading each of these fails on the rows above.
const failing = {
  "a misspelt key": ["SM4060", chef("json_build_object('nam', name)", "{ name: string }")],
  "a row without the column": ["SM4060", chef("to_jsonb(c)", "{ id: number; title: string }")],
  "a key that was taken away": ["SM4060", chef("to_jsonb(c) - 'name'", "{ name: string }")],
  "an anonymous row": ["SM4060", chef("row_to_json(row(id, name))", "{ id: number }")],
  "an empty object as the fallback": [
    "SM4060",
    chef("coalesce((select to_json(d) from dish d where d.id = c.id), '{}')", "{ id: number }"),
  ],
  "a key in a CTE": [
    "SM4060",
    query(
      "with x as (select json_agg(json_build_object('id', id)) j from dish group by chef_id) select * from x",
      "Dish[]",
    ),
  ],
  "a key in one arm of a UNION": [
    "SM4060",
    query("select j from (select to_jsonb(d) j from dish d union select to_jsonb(c) from chef c) x", "Dish"),
  ],
  "a variant's key": [
    "SM4060",
    chef("json_object('kind': 'a', 'x': id)", `{ kind: "a"; y: number } | { kind: "b"; x: number }`),
  ],
  "no discriminant": ["SM4060", chef("json_build_object('x', id)", `{ kind: "a" } | { kind: "b" }`)],
  "text for a number": [
    "SM4061",
    chef("jsonb_build_object('id', id) || jsonb_build_object('id', name)", "{ id: number }"),
  ],
  "a number for a Date": ["SM4061", chef("json_build_array(name, id + 1)", "[string, Date]")],
  "a discriminant that no variant has": [
    "SM4061",
    chef("json_build_object('kind', 'c')", `{ kind: "a" } | { kind: "b" }`),
  ],
  "a short tuple": ["SM4061", chef("json_build_array(id)", "[number, number]")],
  "an array for an object": ["SM4061", grouped("json_agg(c)", "{ id: number }")],
  "a literal outside the union": [
    "SM4061",
    chef("json_build_object('k', case when id = 1 then 'a' else 'c' end)", `{ k: "a" | "b" }`),
  ],
  "an aggregated object's values": [
    "SM4061",
    query("select json_object_agg(title, spicy) j from dish group by chef_id", "Record<string, number>"),
  ],
  "an array of json": ["SM4061", chef("array(select json_build_object('id', title) from dish)", "{ id: number }[]")],
  "a nullable column": ["SM4062", chef("row_to_json(c)", "{ nickName: string }")],
  "a nullable column in a view": ["SM4062", query("select card j from card", "{ nick: string }")],
  "an inner aggregate over no rows": [
    "SM4062",
    chef("json_build_object('all', (select json_agg(d) from dish d where d.chef_id = c.id))", "{ all: Dish[] }"),
  ],
  "a stripped key": ["SM4062", chef("json_strip_nulls(to_json(c))", "{ nickName: string }")],
  "rows over a LEFT JOIN": ["SM4063", grouped("json_agg(d)", "Dish[]")],
  "array_agg over a LEFT JOIN": ["SM4063", grouped("array_to_json(array_agg(d.id))", "number[]")],
  "objects over a LEFT JOIN in a view": ["SM4063", query("select dishes j from menu", "Dish[]")],
  "SQL/JSON over a LEFT JOIN": ["SM4063", grouped("json_arrayagg(json_object('id': d.id))", "{ id: number }[]")],
  "an object of nulls": [
    "SM4063",
    query(`select json_build_object('id', d.id, 'title', d.title) j ${joined}`, "Dish | null"),
  ],
};
const unfilled = {
  "a nullable property": chef("json_build_object('id', id)", "{ id: number; nick: string | null }"),
  "an optional property": chef("json_build_object('nick', name)", "{ nickName?: string }"),
};
const mixed = chef("jsonb_build_object('at', hired_at) || notes", "{ at: string }");
const fine = {
  "a FILTER": grouped("coalesce(json_agg(d order by d.id) filter (where d.id is not null), '[]')", "Dish[]"),
  "a CASE on the count": grouped("case when count(d.id) = 0 then '[]' else json_agg(d) end", "Dish[]"),
  HAVING: query(`select json_agg(d) j ${joined} group by c.id having count(d.id) > 0`, "Dish[]"),
  NULLIF: grouped("coalesce(nullif(jsonb_agg(d), '[null]'), '[]')", "Dish[]"),
  array_remove: grouped("to_json(array_remove(array_agg(d.id), null))", "number[]"),
  "ABSENT ON NULL": grouped("json_arrayagg(d.id)", "number[] | null"),
  "nullable elements": grouped("json_agg(d)", "(Dish | null)[]"),
  "a guarded object": query(
    `select case when d.id is not null then json_build_object('id', d.id, 'title', d.title) end j ${joined}`,
    "Dish | null",
  ),
  "a nullable row": query(`select to_json(d) j ${joined}`, "Dish | null"),
  "a lateral subquery": query(
    "select x.j from chef c left join lateral (select to_json(d) j from dish d where d.chef_id = c.id) x on true",
    "Dish | null",
  ),
  "a folded child": `/** @SqlQuery select c.id, d.id d$id, json_build_object('title', d.title) d$info ${joined} */
    q(): Promise<{ /** @PrimaryKey */ id: number; /** @OneToMany("d") */ dishes: { /** @PrimaryKey */ id: number; info: { title: string } }[] }[]>;`,
  "a view's filtered column": query(
    "select card j from card where nick_name is not null",
    `{ kind: "chef"; nick: string }`,
  ),
  "what revivers convert": chef(
    "to_json(c)",
    "{ id: string; hiredAt: Date; nickName?: string; notes: { a?: 1 }; names?: string[] }",
  ),
  "a matrix": dishes("json_agg(d)", "{ id: bigint; grid: number[][] | null }[]"),
  "pairs for a Map": dishes("json_agg(json_build_array(id, title))", "Map<number, string>"),
  "stored JSON beside built": chef("notes || jsonb_build_object('id', id)", "{ id: number; a: string | null }"),
  "a key that only one branch has": chef(
    "case when id = 1 then json_build_object('a', 1) else '{}' end",
    "{ a: number | null }",
  ),
  "a literal beside a number": chef("json_build_object('n', coalesce(id, '0'))", "{ n: number }"),
  "a series": query("select json_agg(g) j from generate_series(1, 2) g(i)", "number[] | null"),
  "a named key": chef("json_build_object('nick', name)", `{ /** @ColumnName("nick") */ nickName: string }`),
};

describe("JSON that a statement builds", () => {
  const sources = Object.fromEntries(Object.entries(failing).map(([name, [, source]]) => [name, source]));
  const suite = useCases(schema, shared, { ...sources, ...unfilled, ...fine, mixed });

  test.for(Object.keys(failing))("%s is reported, and does fail", async (name) => {
    expect(suite.codesOf(name)).toEqual([failing[name][0]]);
    await expect((await suite.dao(name)).q()).rejects.toMatchObject({ name: "MappingError" });
  });

  test.for(Object.keys(unfilled))("%s that is never filled is reported", (name) => {
    expect(suite.codesOf(name)).toEqual(["SM4060"]);
  });

  test("a string that is a timestamp in some rows only is reported", () => {
    expect(suite.codesOf("mixed")).toEqual(["SM4064"]);
  });

  test.for(Object.keys(fine))("%s raises nothing, and reads", async (name) => {
    expect(suite.of(name)).toEqual([]);
    await expect((await suite.dao(name)).q()).resolves.toBeInstanceOf(Array);
  });
});
