import fc from "fast-check";
import { expect, test } from "vitest";
import { actionFor } from "../../generator/schema/script/actions.js";
import { split } from "../../generator/schema/script/split.js";

const pieces = (text) => [...split(text)].map(({ start, end }) => text.slice(start, end));

const statements = [
  "select ';', 'it''s;', \"a;\"\"b\"",
  String.raw`select E'\';', e'\\', 'c:\', ';'`,
  "select $$;$$, $x$ $$; $y$ $x$, $größe$;$größe$",
  "select a$b$c, $1",
  "select 1 /* ; /* ; */ ; */ + -- ; it's\n 2",
  "select date'\\', ';'",
  "create rule r as on insert to t do instead (insert into a values (1); insert into b values (2))",
  "create function f() returns int begin atomic select case when true then 1 end; select t.end as case from t; end",
  "create function g(begin int) returns int return case when true then 1 end",
  "begin",
  "end",
];

test("statements come back whole, whatever stands between them", () => {
  const gap = fc.constantFrom(";", ";\n", " ;; ", "; -- it's\n", "; /* $$ */", "\n--> statement-breakpoint\n");
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom(...statements), gap)), (script) => {
      expect(pieces(script.flat().join(""))).toEqual(script.map(([statement]) => statement));
    }),
    { seed: 5 },
  );
});

test("a psql command ends with its line, and ends a statement before it", () => {
  expect(pieces("\\c shop;\nselect 1 \\gexec\n\\echo it's \\ir a.sql\nselect 2")).toEqual([
    "\\c shop;",
    "select 1",
    "\\gexec",
    "\\echo it's ",
    "\\ir a.sql",
    "select 2",
  ]);
});

test("the rows of a COPY are passed over", () => {
  const script =
    "COPY t (a, b) FROM stdin;\nit's;\t\\N\n\\.x\n\\.\ncopy u from stdin;\n\\.\n\\copy v from stdin\n$$\n\\.\nselect 1";
  expect(pieces(script)).toEqual(["COPY t (a, b) FROM stdin", "copy u from stdin", "\\copy v from stdin", "select 1"]);
});

test.each(["select 'a; select 2;", "select $$a; b", "/* a; b", "select (1; select 2"])(
  "%s is left whole for the server to refuse",
  (text) => {
    expect(pieces(text)).toEqual([text]);
  },
);

test("huge strings and many statements are no problem", () => {
  const script = `select '${"a''".repeat(2_000_000)}';${"insert into t values (1);".repeat(50_000)}`;
  expect(pieces(script)).toHaveLength(50_001);
});

test.each([
  ["ALTER FUNCTION f(int, text) OWNER TO app", "check"],
  ["alter table t add a int, owner to app", "run"],
  ["alter table t rename owner to boss", "run"],
  ["alter table t rename column owner to boss", "run"],
  ["create table grants (a int)", "run"],
  ["SET transaction_timeout = 0", "check"],
  ["SET search_path TO app", "run"],
  ["set app.tenant = 'a'", "run"],
  ["START TRANSACTION ISOLATION LEVEL SERIALIZABLE", "begin"],
  ["begin create table t ()", "run"],
  ["rollback to savepoint a", "savepoint"],
])("%s: %s", (sql, action) => {
  expect(actionFor([...split(sql)][0].outline)).toBe(action);
});
