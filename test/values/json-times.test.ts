import { beforeAll, expect, test } from "vitest";
import { useCases } from "../checks/support.js";

const schema = `
  create domain moment as timestamptz;
  create table event (id serial primary key, at timestamptz not null, due moment, stamp timestamp, day date, seen timestamptz[], note text, doc jsonb);
  create function later(timestamptz) returns timestamptz language sql return $1;
  create view feed as select id, json_build_object('at', at) as j from event union all select id, json_build_object('at', now()) from event where false;
  insert into event (at, due, stamp, day, seen, note, doc)
  select t::timestamptz, t::timestamptz, t::timestamp, t::date, array[[t::timestamptz]], '2024-05-06T07:08:09+02:00', '{"at": "2024-05-06T07:08:09+02:00"}'
  from unnest(array['2024-05-06 23:08:09.123456+00', '1850-01-01 00:00+00', '0044-03-15 12:00+00 BC', '12345-01-01 00:00+00', 'infinity', '-infinity']) t;
  do $$ begin execute format('alter database %I set timezone to ''Asia/Kolkata''', current_database()); end $$;`;
const shared = `export interface Event { id: number; at: string; due: string | null; stamp: string | null; day: string | null; seen: string[][] | null; note: string | null; doc: { at: string } | null }`;
const query = (sql, type) => `/** @SqlQuery ${sql} */ q(): Promise<{ j: ${type} | null }[]>;`;
const each = (expression, type, from = "") => query(`select ${expression} j from event e ${from} order by id`, type);
const object = (value, from) => [
  each(`json_build_object('at', ${value})`, "{ at: string | null }", from),
  ({ at }) => ({ at }),
];

// Each case's source, and its value given the row as plain columns read it.
const cases = {
  "a whole row": [each("to_jsonb(e)", "Event"), (row) => row],
  "a lone value": [each("to_json(at)", "string"), ({ at }) => at],
  "a subquery's aggregate": [each("(select json_agg(x) from event x where x.id = e.id)", "Event[]"), (row) => [row]],
  "an array of json": [each("array[to_json(e)]", "Event[]"), (row) => [row]],
  "a tuple": [each("json_build_array(at, note)", "[string, string | null]"), ({ at, note }) => [at, note]],
  "a Map's keys": [each("json_build_object(at, due)", "Map<string, string | null>"), ({ at }) => new Map([[at, at]])],
  "a Record with a text": [
    each("json_object('at': at, 'note': note)", "Record<string, string | null>"),
    ({ at, note }) => ({ at, note }),
  ],
  "stored JSON with a key added": [
    each("doc || jsonb_build_object('due', due)", "{ at: string; due: string | null }"),
    ({ doc, due }) => ({ ...doc, due }),
  ],
  "a UNION in a view": [query("select j from feed order by id", "{ at: string }"), ({ at }) => ({ at })],
  COALESCE: object("coalesce(due, 'infinity')"),
  "a function": object("later(at)"),
  arithmetic: object("at - interval '0' + interval '0'"),
  "a cast": object("at::text::moment"),
  "a function in FROM": object("t", ", unnest(seen) t"),
  VALUES: object("t", ", lateral (values (at)) v(t)"),
};
const sources = Object.entries(cases).map(([name, [source]]) => [name, source]);
const plain = "/** @SqlQuery select * from event order by id */ q(): Promise<Event[]>;";
const suite = useCases(schema, shared, { plain, ...Object.fromEntries(sources) });

let rows;
beforeAll(async () => {
  expect((await suite.pool.db.query("show timezone")).rows).toEqual([{ TimeZone: "Asia/Kolkata" }]);
  rows = await (await suite.dao("plain")).q();
  expect(rows[0]).toMatchObject({ at: "2024-05-06T23:08:09.123456Z", note: "2024-05-06T07:08:09+02:00" });
});

test.for(Object.keys(cases))("times in %s read as their columns do", async (name) => {
  expect(suite.of(name)).toEqual([]);
  expect(await (await suite.dao(name)).q()).toEqual(rows.map((row) => ({ j: cases[name][1](row) })));
});

test("the output compiles", async () => expect(await suite.typeErrors()).toBe(""));
