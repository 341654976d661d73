import { expect, test } from "vitest";
import { useCases } from "../checks/support.js";

const SCHEMA = `
  create table tool (
    id int constraint tool_key primary key, name text not null unique, size int not null default 1, note text, grade text default 'a',
    tags text[], twice int generated always as (size * 2) stored);
  create table stamp (id int generated always as identity, slug text not null, name text, ab int, a_b int, set int);
  create function fill() returns trigger language plpgsql as $$ begin new.slug = 's'; return new; end $$;
  create trigger fill before insert on stamp for each row execute function fill();
  create view gadget as select id as code, name from tool;`;
const SHARED = `
  export interface Row { id: number; name: string }
  export interface Note { note: string }
  export class Form { note?: string; size = 1; get label() { return "x"; } }`;
const INSERT = "insert into tool :o";
const PATCH = "update tool set :o";
const upsert = (target, row = ":o") => `insert into tool ${row} on conflict ${target} do update set :o`;

// The codes, the statement, the type of `o`, and the result.
const CASES = [
  ["SM3050", INSERT, "Row[]"],
  ["SM3050", PATCH, "Record<string, string>"],
  ["SM3051", INSERT, "Row & { colour?: string }"],
  ["SM3051", PATCH, "{ name: string; tag?: string[] }"],
  ["SM3051", PATCH, "{ name: string; maker?: { name: string } }"],
  ["SM3052", PATCH, "{ twice?: number }"],
  ["SM3052", "insert into stamp :o", "{ id?: number }"],
  ["SM3053", INSERT, "{ id: number }"],
  ["SM3053", "insert into gadget :o", "{ code: number }"],
  ["SM3054", `${PATCH}, (note, size) = ('', 1)`, "{ note?: string }"],
  ["SM3054", `${PATCH}, :o`, "{ note?: string }"],
  ["SM3055", PATCH, "{ parts: Row[] }"],
  ["SM3056", "update stamp set :o", "{ aB: number }"],
  ["SM3003", PATCH, '{ note: string; /** @ColumnName("note") */ remark: string }'],
  ["SM3057", PATCH, "Partial<Row>"],
  ["SM3057", `${PATCH} where id = :o.size`, "Row & { size: number }"],
  ["SM3057", `${PATCH} where id = :o.id or true`, "Row"],
  ["SM3057", "update gadget set :o", "{ code?: number }"],
  ["SM3057", upsert("(name)"), "Row"],
  ["SM3057", upsert("(id)", "values (1, '')"), "Row"],
  ["SM3058", PATCH, "Form"],
  ["SM3059", `${PATCH}.p`, '{ k: "a"; p: { note: string } } | { k: "b"; p: { size: number } }'],
  ["", `${PATCH}.p`, '{ k: "a"; p: Note } | { k: "b"; p?: Note } | { k: "c" }'],
  ["SM3001", "update tool set :other", "Row"],
  ["SM3002", "update tool set :o.other", "Row"],
  ["SM3005", PATCH, "{ size?: Date }"],
  ["SM3020", INSERT, "Partial<Row> & { id: number }"],
  ["SM3020", INSERT, "Row & { size?: number | null }"],
  ["SM3020", PATCH, "{ name?: string | null }"],
  ["SM3022", `${INSERT} on conflict (id) do update set note = excluded.note`, "Row & { note?: string }"],
  ["SM3023", `${PATCH} where note = :o.note`, "{ note?: string }"],
  ["SM4070", `${PATCH} returning note`, "{ note?: string }", "string"],
  ["SM4070", `${INSERT} returning note`, "Row & { note?: string }", "string"],
  ["SM2001", "update tools set :o", "Row"],
  ["SM2001", `${PATCH} where nothing`, "{ name: string }"],
  ["SM2002", `${PATCH} where and`, "Row"],
  ["", `${INSERT} returning grade`, "Row & { size?: number; grade?: string; labels: string[] }", "string"],
  ["", `${PATCH} returning name`, "{ name?: string; note?: string | null }", "string"],
  ["", `${PATCH} returning note`, "{ note: string }", "string"],
  ["", PATCH, 'Partial<Omit<Form, "label">>'],
  ["", "insert into stamp :o", "{ name?: string }"],
  ["", `${PATCH} where id = :id`, "Row"],
  ["", "update tool t set :o where true and :o.id::int = t.id", "Row"],
  ["", `${PATCH} where (id, size) = (:o.id, 1)`, "Row"],
  ["", upsert("(id)"), "Row"],
  ["", upsert("on constraint tool_key"), "Row"],
  ["", upsert("(id)", "values (:o.id, '')"), "Row"],
  ["", `${PATCH} -- it's :o\n where note = 'sqlmap_field0_ $1'`, "{ note?: string }"],
  ["", "with u as (update tool set size = 1) select set, :o from stamp", "string", "{ set: number | null }[]"],
];
const nameOf = ([, sql, type]) => `${sql} (${type})`;
const cases = useCases(
  SCHEMA,
  SHARED,
  Object.fromEntries(
    CASES.map((one) => [nameOf(one), `/** @SqlUpdate ${one[1]} */ run(o: ${one[2]}): Promise<${one[3] ?? "void"}>;`]),
  ),
);

test.each(CASES)("%s: %s (%s)", (...one) => {
  const found = cases.of(nameOf(one));
  expect(found.map(({ code }) => code).join(), JSON.stringify(found)).toBe(one[0]);
  expect(found.map(({ message, remedy }) => message + remedy).join()).not.toContain("sqlmap_");
});

test("a remedy names the property, and offers no edit for which the SQL has no place", () => {
  expect(cases.of(`${PATCH} ({ name?: string | null })`)[0].remedy).toBe(
    'Remove "| null" from the type of :o.name. It may stay optional.',
  );
});
