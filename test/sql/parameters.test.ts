import { describe, expect, test } from "vitest";
import { findSplices } from "../../generator/sql/splices.js";
import { MOVIES, textAt, useSchema } from "./support.js";

const db = useSchema(MOVIES);

const summary = ({ path, role, type, assumedText }) =>
  [path.join("."), type.display, role !== "value" && role, assumedText && "assumed"].filter(Boolean).join(" ");

describe("parameters", () => {
  test.each([
    ["select 1 from movie where id = :id;", "select 1 from movie where id = $1", ["id integer"]],
    ["select :user.order::int limit:limit", "select $1::int limit $2", ["user.order integer", "limit bigint"]],
    ["select 'é😀', :Größe.aB::int; -- end", "select 'é😀', $1::int", ["Größe.aB integer"]],
    [`select ':a', $q$:b$q$, e'\\':c' as ":d" /* :e /* :f */ */ -- :g`, undefined, []],
    ["select make_interval(days := 1), '\x01'::text", undefined, []],
    ["select tags[1:2], tags[id:id], tags[id :id], tags[(1):id], tags[day - day:id] from misc", undefined, []],
    [
      "select tags[:i], tags[:i:id], tags[1: :j] from misc",
      "select tags[$1], tags[$1:id], tags[1: $2] from misc",
      ["i integer", "j integer"],
    ],
    ["select array[1 between :a and :b]", "select array[1 between $1 and $2]", ["a integer", "b integer"]],
    [
      "select json_object('a':id, 'b' value :b::int) from misc",
      "select json_object('a':id, 'b' value $1::int) from misc",
      ["b integer"],
    ],
    ["select from song where id in (:ids)", "select from song where id = any($1)", ["ids integer[] list"]],
    ["select from song where id NOT IN( :s.id )", "select from song where id <> all( $1 )", ["s.id integer[] list"]],
    ["select from misc where mood in (:m)", "select from misc where mood = any($1)", ["m mood[] list"]],
    ["select from misc where token in (:t::uuid)", "select from misc where token = any($1::uuid[])", ["t uuid[] list"]],
    ["select from misc where id in (:t::int[])", "select from misc where id = any($1::int[])", ["t integer[] list"]],
    ["select 1 in (cast(:n as numeric(4, 1)))", "select 1 = any(cast($1 as numeric(4, 1)[]))", ["n numeric[] list"]],
    ["select true = 1 + 1 in (:n)", "select true = (1 + 1 = any($1))", ["n integer[] list"]],
    ["select not 1 in (:n) = true", "select not 1 = any($1) = true", ["n integer[] list"]],
    ["select 1 in (:a, :b), 1 in (:a + 1)", "select 1 in ($1, $2), 1 in ($1 + 1)", ["a integer", "b integer"]],
    [
      "select from song where (:n is null or seconds = :n)",
      "select from song where ($1::text is null or seconds = $2)",
      ["n text nullTest", "n integer"],
    ],
    [
      "select (:n) is not null, :n isnull, 1 in (:n)",
      "select ($1::text) is not null, $1::text isnull, 1 = any($2)",
      ["n text nullTest", "n integer[] list"],
    ],
    ["select 1 = :n is null, :m::int is null", "select 1 = $1 is null, $2::int is null", ["n integer", "m integer"]],
    ["select id / :n from song group by id / :n", "select id / $1 from song group by id / $1", ["n integer"]],
    [
      "select from song where id = :x or name = :x",
      "select from song where id = $1 or name = $2",
      ["x integer", "x text"],
    ],
    [
      "select id / :n from song where id = :x or name = :x group by id / :n",
      "select id / $1 from song where id = $2 or name = $3 group by id / $1",
      ["n integer", "x integer", "x text"],
    ],
    [
      "update misc set code = :c, id = length(:c)",
      "update misc set code = $1, id = length($2)",
      ["c character varying", "c text"],
    ],
    [
      "select from misc where day = :t and at < :t",
      "select from misc where day = $1 and at < $2",
      ["t date", "t timestamp with time zone"],
    ],
    ["select :n::int, :n", "select $1::int, $1", ["n integer"]],
    ["select concat(:a, :b, :a)", "select concat($1::text, $2::text, $1::text)", ["a text assumed", "b text assumed"]],
    [
      "select concat(:q) from song where id = :q",
      "select concat($1::text) from song where id = $2",
      ["q text assumed", "q integer"],
    ],
    ["insert into movie (year) values (:y)", "insert into movie (year) values ($1)", ["y year"]],
  ])("%s", async (sql, sent = sql, placeholders) => {
    const description = await db.describe(sql);
    expect(description.sql).toBe(sent);
    expect(description.placeholders.map(summary)).toEqual(placeholders);
    for (const { path, span } of description.placeholders) expect(textAt(sql, span)).toBe(`:${path.join(".")}`);
  });
});

describe("splices", () => {
  test.each([
    ["select 1", []],
    ["select 'é😀' order by {{sort}}, {{ page.größe }}", ["sort={{sort}}", "page.größe={{ page.größe }}"]],
    [`select '{{a}}', '{{1,2}}', "{{b}}", $$ {{c}} $$ /* {{d}} */ -- {{e}}`, []],
    ["select t_{{limit}} 'open", ["limit={{limit}}"]],
  ])("%s", async (sql, expected) => {
    expect((await findSplices(sql)).map(({ name, span }) => `${name}=${textAt(sql, span)}`)).toEqual(expected);
  });
});
