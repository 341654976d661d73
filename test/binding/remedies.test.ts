import { beforeAll, describe, expect, test } from "vitest";
import { useCases } from "../checks/support.js";

const TOKEN = "6f1c1e0a-0000-4000-8000-000000000001";
const NOON = new Date("2024-05-06T12:00:00Z");
const SCHEMA = `
  create type mood as enum ('calm', 'wild');
  create table item (id int primary key, name text not null, token uuid, mood mood, price numeric, at timestamptz, tags text[]);
  insert into item values (1, 'pen', '${TOKEN}', 'calm', 1.5, '2024-05-06 12:00Z', '{a}'), (2, '7', null, 'wild', 3, '2020-01-01', '{}');
  create table copy (id int, name text, token uuid, mood mood);`;
const where = (condition) => `select id from item where ${condition}`;

// The statement, its parameters, the code that it gets, the arguments of a call, and what the mended statement returns.
const MISTAKES = [
  ...["@id", "sqlc.arg(id)", "sqlc.narg('id')", "${id}", "#{id}", "$id", "%(id)s", ":id!", "<id>", "$(id)"].map(
    (form) => [where(`id = ${form} and true`), "id: number", form === "@id" ? "SM3017" : "SM2014", [2], [2]],
  ),
  [where("id=@id"), "id: number", "SM2014", [2], [2]],
  [where("name = @name"), "name: string", "SM2014", ["pen"], [1]],
  [where("id = @itemId"), "itemId: number", "SM2014", [2], [2]],
  [where("id = @id and name = :name"), "item: { id: number; name: string }", "SM3017", [{ id: 2, name: "pen" }], []],
  [where(":word is null or name like '%:word%'"), "word: string | null", "SM3018", ["e"], [1]],
  [where("name = ':item.name'"), "item: { name: string }", "SM3018", [{ name: "pen" }], [1]],
  [where("id = ':id'"), "id: number", "SM2001", [2], [2]],
  [where("at > '2024-05-07'::date - interval ':n days'"), "n: number", "SM2001", [3], [1]],
  [where("at > '2024-05-07'::date - interval :age"), "age: string", "SM2003", ["3 days"], [1]],
  [where("at > '2024-05-07'::date - interval :n day"), "n: number", "SM2003", [3], [1]],
  [where("at > date :day"), "day: string", "SM2003", ["2023-01-01"], [1]],
  [where("at > now() - :age"), "age: number", "SM2001", [60], []],
  ["select unnest(:rows.id::integer)", "rows: { id: number }[]", "SM2001", [[{ id: 4 }]], [4]],
  [where("id in :ids"), "ids: number[]", "SM2003", [[2]], [2]],
  [where("mood is :mood"), "mood: string", "SM2003", ["wild"], [2]],
  ["set local app.tenant = :tenant", "tenant: string", "SM2003", ["a"], ["a"]],
  ["set local time zone :zone", "zone: string", "SM2003", ["Asia/Tokyo"], ["Asia/Tokyo"]],
  ["notify jobs, :payload", "payload: string", "SM2003", ["a"], [""]],
  ["select * from unnest(:names)", "names: string[]", "SM2001", [["a"]], ["a"]],
  ["select * from unnest(:flags)", "flags: Set<boolean>", "SM2001", [new Set([true])], [true]],
  ["select unnest(:rows.id)", "rows: { id: number }[]", "SM2001", [[{ id: 4 }]], [4]],
  ["select cardinality(:ids) + array_length(:days, 1)", "ids: bigint[], days: Date[]", "SM2001", [[1n], [NOON]], [2]],
  ["select array_position(:ids, :id)", "ids: number[], id: number", "SM3005", [[4, 5], 5], [2]],
  ["select to_jsonb(:n)", "n: number", "SM2001", [4], [4]],
  ["select :a + :b", "a: number, b: number", "SM2001", [1, 2], [3]],
  [where("cardinality(:tokens) = 0 or token = any(:tokens)"), "tokens: string[]", "SM2001", [[TOKEN]], [1]],
  [where("price in (select unnest(:prices))"), "prices: number[]", "SM2001", [[1.5]], [1]],
  [where("date_trunc('year', :at) < at"), "at: Date", "SM2001", [NOON], [1]],
  [where("at > :at - interval '1 day'"), "at: Date", "SM2001", [NOON], [1]],
  [
    "insert into copy select * from unnest(:rows.id, :rows.name, :rows.token, :rows.mood) returning token",
    "rows: { id: number; name: string; token: string; mood: string }[]",
    "SM2001",
    [[{ id: 1, name: "a", token: TOKEN, mood: "calm" }]],
    [TOKEN],
  ],
  [where("tstzrange(at, null) @> :at"), "at: Date", "SM3005", [new Date("2021-01-01")], [2]],
  [where("numrange(price, null) @> :price"), "price: number", "SM3005", [1.75], [1]],
  [where("name = :id::text"), "id: number", "SM3005", [7], [2]],
  [where("name = cast(:id as text)"), "id: number", "SM3005", [7], [2]],
  [where("name = :id"), "id: number", "SM3005", [7], [2]],
  [where("name in (:ids)"), "ids: number[]", "SM3005", [[7]], [2]],
  [where("name = any(:rows.id)"), "rows: { id: number }[]", "SM3005", [[{ id: 7 }]], [2]],
  [where("id = :id"), "id: string", "SM3005", ["2"], [2]],
  [where("tags @> :tag"), "tag: string", "SM3005", ["a"], [1]],
  ["select :n", "n: number", "SM3005", [7], [7]],
  ["select concat(:ids)", "ids: number[]", "SM3006", [[7]], ["{7}"]],
];

const sourceOf = (sql, parameters) => `/** @SqlQuery ${sql} */ run(${parameters}): Promise<unknown[]>;`;

/** Does to the SQL what the remedy's first advice says. */
function follow(sql, remedy) {
  const [, mended, old] = /Write (.+?) in place of (.+?)\.(?: [A-Z]|$)/.exec(remedy) ?? [];
  if (old) return sql.replace(old, () => mended);
  const casts = /^Cast (?:it|them): (.+?)\.(?: |$)/.exec(remedy)?.[1].split(", ") ?? [];
  return casts.reduce((text, cast) => text.replaceAll(new RegExp(`(?<!:)${cast.split("::")[0]}\\b`, "g"), cast), sql);
}

describe("a remedy, followed to the letter", () => {
  const broken = useCases(
    SCHEMA,
    "",
    Object.fromEntries(MISTAKES.map(([sql, declared]) => [sql, sourceOf(sql, declared)])),
  );
  const sources = Object.fromEntries(MISTAKES.map(([sql]) => [sql, ""]));
  beforeAll(() => {
    for (const [sql, declared, code] of MISTAKES) {
      const remedies = broken
        .of(sql)
        .filter((found) => found.code === code)
        .map(({ remedy }) => remedy);
      sources[sql] = sourceOf(remedies.reduce(follow, sql), declared);
    }
  });
  const mended = useCases(SCHEMA, "", sources);

  test.each(MISTAKES)("%s", async (sql, _declared, code, values, rows) => {
    expect(broken.codesOf(sql)).toContain(code);
    expect(
      mended.of(sql).filter((found) => /^SM[23]/.test(found.code)),
      sources[sql],
    ).toEqual([]);
    expect(await (await mended.dao(sql)).run(...values)).toEqual(rows);
  });
});

describe("a remedy that takes more than an edit of the SQL", () => {
  const REMEDIES = [
    [where("id = ? and true"), "id: number", "as in :id"],
    ["insert into item values :row returning id", "row: { name: string }", "insert into t :row"],
    ["select id from item order by {{sort}}", 'sort?: "id" | "name"', /^Make sort required[^:]*$/],
    ["select id from item order by {{page.sort}}", 'page?: { sort: "id" }', "Make page required"],
    [where("id = :ids"), "ids: number[]", "in (:ids)"],
    [where("at > now() - :age::interval"), "age: number", ":age * interval"],
  ];
  const cases = useCases(
    SCHEMA,
    "",
    Object.fromEntries(REMEDIES.map(([sql, declared]) => [sql, sourceOf(sql, declared)])),
  );
  test.each(REMEDIES)("%s", (sql, _declared, words) => expect(cases.of(sql)[0].remedy).toMatch(words));
});

describe("text that only looks like a parameter", () => {
  const FINE = [
    "select to_char(at, 'HH24:MI:id') || 'user:id' || 'a::id' from item where id = :id",
    "select name ~ '[[:id:]](?:id)' from item where id = :id and name <> '/items/:id'",
    "select replace(name, ':id', :id::integer::text) || ':id' from item",
    "select (@price) + (@ id) from item where id = :id and name <> ':other'",
  ];
  const sources = Object.fromEntries(FINE.map((sql) => [sql, sourceOf(sql, "id: number")]));
  const cases = useCases(SCHEMA, "", { ...sources, used: sourceOf(where("id = :id or id = @id"), "id: number") });
  test.each(FINE)("%s", (sql) => expect(cases.of(sql)).toEqual([]));
  test("@id is a warning where the parameter is used too", () => {
    expect(cases.of("used")).toMatchObject([{ code: "SM3017", severity: "warning" }]);
  });
});
