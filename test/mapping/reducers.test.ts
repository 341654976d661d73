import { column, database, MappingError, SqlmapError } from "sqlmap";
import { expect, test } from "vitest";
import { Team, teamsWithPlayers } from "../../fixtures/reducers/src/teams.js";
import { cardMapper, createTeamDao, playerMapper, teamMapper } from "../../fixtures/reducers/src/teams.sqlmap.js";
import { collect, onEachDriver, rejection } from "../support/fixture.js";

const team = (fields) => Object.assign(new Team(), fields);
const reds = team({
  id: 1,
  name: "Reds",
  players: [
    { id: 1, name: "Keeper" },
    { id: 2, name: "Striker" },
  ],
});
const blues = team({ id: 2, name: "Blues" });
const teams = [reds, blues];

onEachDriver("reducers", (connection) => {
  const dao = () => createTeamDao(connection.db);
  const query = (sql, values?) => database(connection.db).query(sql, values);
  const eachRow = (sql, read) =>
    query(sql).collectRows({
      container: () => [],
      accumulate: (all, row) => void all.push(read(row)),
      finish: (all) => all,
    });

  test("a reducer serves every return type", async () => {
    // getRow starts every collection empty.
    const [reds, blues] = teams.map((one) => team({ ...one, goals: new Set() }));
    expect(await dao().all(1)).toStrictEqual([reds, blues]);
    expect([await dao().one(2), await dao().maybe(3)]).toStrictEqual([blues, null]);
    expect(await dao().set(1)).toStrictEqual(new Set([reds, blues]));
    expect(await collect(dao().stream(1))).toStrictEqual([reds, blues]);
    expect(await dao().byId(1)).toStrictEqual(
      new Map([
        [1, reds],
        [2, blues],
      ]),
    );
    expect(await dao().byName(1)).toStrictEqual(
      new Map([
        ["Reds", reds],
        ["Blues", blues],
      ]),
    );
    expect(await dao().goals()).toEqual(
      new Map([
        ["Keeper", 0n],
        ["Striker", 9n],
      ]),
    );
    await expect(dao().one(1)).rejects.toMatchObject({ name: "TooManyRowsError" });
  });

  test("a row mapper serves Maps, updates and batches", async () => {
    expect(await dao().shoutsByTeam()).toEqual(new Map([[1, ["KEEPER", "STRIKER"]]]));
    expect(await dao().touch(1)).toBe("REDS");
    expect(await dao().touchAll([2, 1])).toEqual(["BLUES", "REDS"]);
  });

  const joined = `select t.id, t.name, p.id as player$id, p.name as "player.name" from team t left join player p on p.team_id = t.id`;

  test("ad hoc SQL folds by label", async () => {
    expect(await query(`${joined} order by t.id, p.id`).list(teamMapper)).toStrictEqual([reds, blues]);
    expect(await query(`${joined} where t.id = $1 order by p.id`, [1]).one(teamMapper)).toStrictEqual(reds);
    expect(await query(`${joined} where false`).maybeOne(teamMapper)).toBeNull();
    expect(await collect(query(`${joined} order by t.id, p.id`).stream(teamMapper))).toStrictEqual([reds, blues]);
    expect(await query("select count(*) from team").one(column.number)).toBe(2);
  });

  test("a mapper reads arrays, nested objects, Sets of scalars and unions", async () => {
    const sql = `select t.id, t.colours, 'Leeds' as home$city, p.goals as goal$n from team t join player p on p.team_id = t.id order by p.id`;
    expect(await query(sql).one(teamMapper)).toStrictEqual(
      team({ id: 1, colours: ["red", "white"], home: { city: "Leeds" }, goals: new Set([0n, 9n]) }),
    );
    const cards = "select * from (values ('red', null, 'foul'), ('yellow', 5, null)) card (colour, minute, reason)";
    expect(await query(cards).list(cardMapper)).toStrictEqual([
      { colour: "red", reason: "foul" },
      { colour: "yellow", minute: 5 },
    ]);
  });

  test("an ad hoc stream refuses a root whose rows are apart", async () => {
    const apart = `select * from (values (1, 1, 'a'), (2, 2, 'b'), (1, 3, 'c')) t (id, player$id, player$name)`;
    await expect(collect(query(apart).stream(teamMapper))).rejects.toThrow(/not adjacent/);
  });

  test.for([
    ["select 1 as id", /"name" is missing/],
    ["select 1 as id, 'a' as name, 'b' as name", /"name" is ambiguous/],
    ["select 'a' as id, 'b' as name", /"id" has the type text/],
    ["select 1 as id, null::text as name", /"name" is NULL/],
  ])("a mapper refuses %s", async ([sql, message]) => {
    const error = await rejection(query(sql).list(playerMapper));
    expect(error).toBeInstanceOf(MappingError);
    expect(error.message).toMatch(message);
  });

  test("folding without the key is refused, also when there is no row", async () => {
    await expect(query("select 1 as player$id, '' as player$name where false").list(teamMapper)).rejects.toThrow(
      /without its key/,
    );
  });

  test("getColumn gives the first type of the table", async () => {
    const columns = {
      "1::int2": 1,
      "1::int8": 1n,
      "1.50": "1.50",
      "1.5::float8": 1.5,
      true: true,
      "date '2020-01-02'": "2020-01-02",
      "timestamptz '2020-01-02 03:04:05.000006+01'": "2020-01-02T02:04:05.000006Z",
      "'\\x01'::bytea": new Uint8Array([1]),
      "'{\"a\": 1}'::jsonb": { a: 1 },
      "array[[1, null]]": [[1, null]],
      "interval '1 day'": "1 day",
      "null::int": null,
    };
    const sql = `select ${Object.keys(columns).map((expression, index) => `${expression} as c${index}`)}`;
    const [values] = await eachRow(sql, (row) => Object.keys(columns).map((_, index) => row.getColumn(`c${index}`)));
    expect(values).toStrictEqual(Object.values(columns));
  });

  test("getColumn takes column types and codecs", async () => {
    const doubled = { decode: (text) => text + text, encode: String };
    const read = (row) => [
      row.getColumn("founded", column.nullable(column.date)),
      row.getColumn("COLOURS", column.array(doubled)),
    ];
    expect(await eachRow("select * from team order by id", read)).toEqual([
      [new Date("1900-05-06"), ["redred", "whitewhite"]],
      [null, []],
    ]);
    await expect(eachRow("select 1 as a, 2 as a", (row) => row.getColumn("a"))).rejects.toThrow(/ambiguous/);
    await expect(eachRow("select 1 as a", (row) => row.getColumn("b"))).rejects.toThrow(
      /not in the result, which has a/,
    );
  });

  test("getRow takes each spelling of a prefix", async () => {
    const sql = `select 1 as c_id, 'x' as "c.name", 2 as c$captain$id, 'y' as c$captain$name, 9 as id`;
    expect(await eachRow(sql, (row) => row.getRow(playerMapper, "c"))).toStrictEqual([
      { id: 1, name: "x", captain: { id: 2, name: "y" } },
    ]);
  });

  test("a RowView that is kept past its row throws", async () => {
    const [first] = await eachRow("select * from team", (row) => row);
    expect(() => first.getColumn("id")).toThrow(SqlmapError);
  });

  test("an async accumulate is refused", async () => {
    const reducer = { ...teamsWithPlayers, accumulate: async () => {} };
    await expect(query("select 1").reduceRows(reducer)).rejects.toThrow(/synchronous/);
  });

  const sum = (container, add) =>
    query("select generate_series(0, 2) as n").collectRows({
      container,
      accumulate: (all, row) => add(all, row.getColumn("n")),
      finish: (all) => all,
    });

  test.for([
    ["an array", () => [], (all, n) => [...all, n]],
    ["a Map", () => new Map(), (all, n) => new Map(all).set(n, n)],
    ["an object", () => ({ total: 0 }), (all, n) => ({ total: all.total + n })],
    ["a spread instance", () => new Team(), (all, id) => ({ ...all, id })],
    ["one that is also changed", () => ({ seen: [], size: 0 }), (all, n) => ({ ...all, size: all.seen.push(n) })],
    ["one that starts late", () => [], (all, n) => (n > 1 ? all.concat(n) : all)],
  ])("an accumulate that returns a new container is refused: %s", async ([, container, add]) => {
    await expect(sum(container, add)).rejects.toThrow(/returned a new container/);
  });

  test.for([
    ["push", () => [], (all, n) => all.push(n), [0, 1, 2]],
    ["splice", () => [], (all, n) => all.splice(0, 1, ...(n ? [n] : [])), [2]],
    ["set", () => new Map(), (all, n) => all.set(0, n), new Map([[0, 2]])],
    [
      "an inner Map",
      () => new Map(),
      (all, n) => all.set(0, new Map()).get(0).set(0, n),
      new Map([[0, new Map([[0, 2]])]]),
    ],
    ["an assignment", () => ({ last: { n: 0 } }), (all, n) => (all.last = { n }), { last: { n: 2 } }],
    ["a number", () => 0, (all, n) => all + n, 3],
    ["null", () => null, (all, n) => (n > 0 ? (all ?? { n }) : undefined), { n: 1 }],
  ])("an accumulate that returns something keeps its work: %s", async ([, container, add, expected]) => {
    expect(await sum(container, add)).toStrictEqual(expected);
  });

  test("awaiting the query itself says what to call", async () => {
    await expect(async () => await query("select 1")).rejects.toThrow(/\.list/);
  });
});
