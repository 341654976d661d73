import { BindingError, column, database } from "sqlmap";
import { expect, test } from "vitest";
import { Team } from "../../fixtures/reducers/src/teams.js";
import { cardBinder, teamBinder } from "../../fixtures/reducers/src/teams.sqlmap.js";
import { onPool } from "../support/fixture.js";

const team = Object.assign(new Team(), {
  id: 2,
  name: "it's",
  colours: ["a,b"],
  home: { city: "Leeds" },
  players: [
    { id: 1, name: "x" },
    { id: 2, name: "y" },
  ],
});

onPool("reducers", (connection) => {
  const text = (expression, values) =>
    database(connection.db).query(`select (${expression})::text`, values).one(column.nullable(column.string));

  test.for([
    [":name", "it's"],
    [":home.city || :HOME.City", "LeedsLeeds"],
    [":colours::text[]", '{"a,b"}'],
    [":home::jsonb ->> 'city'", "Leeds"],
    [":goals::int8[]", null],
    [
      "':name' || E'\\':name' || $x$:name$$ $x$ || \"a:name\" from (select '' as \"a:name\") t where (true",
      ":name':name:name$$ ",
    ],
    ["/* :a /* :b */ :c */ :id::int -- :d\n", "2"],
    ["(array[1, 2, 3])[:id]", "2"],
    ["select (array[1, 2, 3])[lo:hi] from (select 1 as lo, 2 as hi) t", "{1,2}"],
    ["(array[1, 2, 3])[1:2] || array[:id::int]", "{1,2,2}"],
    ["make_interval(days := :id)", "2 days"],
    ["select count(*) from player where id in (:players.id) and name not in (:colours) and 2 in (:id)", "2"],
    ["select count(*) from team where :name is null or name = :name", "0"],
    ["select 1 limit:id", "1"],
  ])("a binder binds %s", async ([expression, expected]) => {
    const sql = expression.includes("from (select ''") ? `select ${expression})` : `select (${expression})::text`;
    expect(await database(connection.db).query(sql, teamBinder(team)).one(column.nullable(column.string))).toBe(
      expected,
    );
  });

  test("a binder gives NULL for another variant's property", async () => {
    expect(await text("concat(:minute::int, '/', :reason::text)", cardBinder({ colour: "red", reason: "foul" }))).toBe(
      "/foul",
    );
  });

  test("an array binds by the kind of each value", async () => {
    const values = [1n << 60n, new Date(0), new Uint8Array([255]), [[1, null]], { a: [] }, null, false];
    expect(await text("$1::int8, $2::timestamp, $3::bytea, $4::int[], $5::jsonb, $6::int, $7::bool", values)).toBe(
      String.raw`(1152921504606846976,"1970-01-01 00:00:00","\\xff","{{1,NULL}}","{""a"": []}",,f)`,
    );
  });

  test("an empty array is an array, and never passes for a JSON object", async () => {
    expect(await text("$1::int[]", [[]])).toBe("{}");
    await expect(text("$1::jsonb", [[]])).rejects.toMatchObject({ code: "22P02" });
  });

  test("execute gives the row count", async () => {
    expect(await database(connection.db).execute("update team set name = name where id <= :id", teamBinder(team))).toBe(
      2,
    );
  });

  test.for([
    [":nmae", teamBinder(team), /names no property "nmae"/],
    [":name", teamBinder({}), /:name is undefined/],
    ["$1", teamBinder(team), /Pass an array/],
    ["$1", [undefined], /\$1 is undefined/],
    ["$1", [new Map()], /no plain form/],
    [":name", { name: "x" }, /pass an array/],
  ])("%s is refused with bad arguments", async ([expression, values, message]) => {
    await expect(text(expression, values)).rejects.toThrow(BindingError);
    await expect(text(expression, values)).rejects.toThrow(message);
  });
});
