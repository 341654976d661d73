import { readFileSync } from "node:fs";
import { configure, database, MappingError, withOptions } from "sqlmap";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { Money } from "../../fixtures/values/src/codecs.js";
import { Wheel } from "../../fixtures/values/src/garages.js";
import { createGarageDao, garageBinder, garageMapper } from "../../fixtures/values/src/garages.sqlmap.js";
import { onPool, rejection } from "../support/fixture.js";

// Users' data is in this form. A sample is never edited: a new form gets a new file, and the old ones must still read.
const stored = readFileSync(new URL("stored-json/stock.v1.json", import.meta.url), "utf8");

const stock = {
  text: "12",
  count: 1.5,
  odd: [NaN, Infinity, -Infinity],
  flag: true,
  big: 9007199254740993n,
  when: new Date("2024-05-06T07:08:09.123Z"),
  bytes: Uint8Array.of(0, 255),
  nothing: null,
  wheels: [Object.assign(new Wheel("front", 7n), { worn: true })],
  ids: new Set([2n, 1n]),
  byDay: new Map([[new Date(0), "first"]]),
  byName: new Map([
    ["b", 1],
    ["a", 2],
  ]),
  totals: { net: new Money(1999n) },
  pair: ["x", new Date("-000001-01-01")],
  figures: [
    { kind: "circle", radius: 1 },
    { kind: "tile", width: 2, height: 3 },
  ],
  either: ["1", 1, [], { at: new Date(0) }],
  tree: { name: "root", children: [{ name: "leaf", children: [] }] },
  sign: { firstLine: "open", secondLine: "daily" },
  site: new URL("https://example.com/"),
  free: { any: [1, null] },
  inner: { n: 1 },
};
const garage = { id: 1, inText: stock, inJson: stock, inJsonb: stock, inBytes: stock, tags: [], binaryTags: { a: 1 } };

onPool("values", (connection) => {
  const dao = () => createGarageDao(connection.db);
  const parse = async (text) => (await dao().parse(text)).value;
  beforeEach(() => connection.sql("delete from garage"));

  test("every column type gets the pinned form", async () => {
    await dao().add({ ...garage, inText: { ...stock, cache: new Map(), extra: 1 } });
    const [row] = await connection.sql(
      "select in_text::json as a, in_json as b, in_jsonb as c, convert_from(in_bytes, 'utf8')::json as d from garage",
    );
    expect(Object.values(row)).toStrictEqual(Array(4).fill(JSON.parse(stored)));
  });

  test("the pinned form reads back whole", async () => {
    await connection.sql(
      "insert into garage values (1, $1::text, $1::json, $1::jsonb, convert_to($1, 'utf8'), '[]', '{\"a\": 1}')",
      [stored],
    );
    const found = await dao().find(1);
    expect(found).toStrictEqual(garage);
    expect([found.inJsonb.wheels[0].worn, [...found.inJsonb.byName.keys()]]).toEqual([true, ["b", "a"]]);
  });

  test("binders and mappers agree with DAOs", async () => {
    const db = database(connection.db);
    await db.execute(
      "insert into garage values (:id, :inText, :inJson, :inJsonb, :inBytes, :tags, :binaryTags)",
      garageBinder(garage),
    );
    expect([await dao().find(1), await db.query("select * from garage").one(garageMapper)]).toStrictEqual([
      garage,
      garage,
    ]);
  });

  test("empty is written for null and read for NULL", async () => {
    const nulls = { id: 1, inText: null, inJson: null, inJsonb: null, inBytes: null };
    await dao().add({ ...nulls, tags: null, binaryTags: null });
    expect(
      await connection.sql(
        "select in_jsonb is null as absent, tags, convert_from(binary_tags, 'utf8') as binary from garage",
      ),
    ).toEqual([{ absent: true, tags: "[]", binary: '{"é":1}' }]);
    await connection.sql("update garage set tags = null, binary_tags = null");
    expect(await dao().find(1)).toStrictEqual({ ...nulls, tags: [], binaryTags: { é: 1 } });
  });

  test.for([
    ["{", /"in_text" is not valid JSON/],
    ["[]", /"in_text" is an array, where its type wants an object/],
    [stored.replace('"serial": "7"', '"serial": null'), /at \$\.wheels\[0\]\.serial is null/],
    [stored.replace('"count": 1.5', '"count": "1.5"'), /at \$\.count is a string/],
    [stored.replace('"flag": true,', ""), /at \$\.flag is missing/],
    [stored.replace("circle", "oval"), /at \$\.figures\[0\]\.kind is none of/],
    [stored.replace("2024-05-06T07", "6 May"), /at \$\.when is not an ISO/],
    [stored.replace("AP8=", "A?8="), /at \$\.bytes is neither/],
  ])("malformed JSON names the column and the path (%#)", async ([text, message]) => {
    await connection.sql("insert into garage (id, in_text) values (1, $1)", [text]);
    const error = await rejection(dao().find(1));
    expect(error).toBeInstanceOf(MappingError);
    expect(error.message).toMatch(message);
  });

  test("a value that does not fit names its path, and nothing is written", async () => {
    const wheels = [new Wheel(undefined, 1n)];
    await expect(dao().add({ ...garage, inJson: { ...stock, wheels } })).rejects.toThrow(
      /:garage\.inJson at \$\.wheels\[0\]\.name is undefined/,
    );
    const tree = { name: "loop", children: [] };
    tree.children.push(tree);
    await expect(dao().echo(tree)).rejects.toThrow(/circular/);
    expect(await connection.sql("select from garage")).toEqual([]);
  });

  test("json_agg of a table maps, without rounding", async () => {
    await connection.sql(`insert into part values
      (9007199254740992, 1.50, '2020-01-02 03:04:05', '\\x01', '["a"]'), (9007199254740993, 0.1000000000000000000001, '2020-01-02', null, null)`);
    expect((await dao().parts()).parts).toStrictEqual([
      {
        partId: 9007199254740992n,
        unitPrice: "1.50",
        madeAt: new Date("2020-01-02T03:04:05Z"),
        photo: Uint8Array.of(1),
        extras: ["a"],
      },
      {
        partId: 9007199254740993n,
        unitPrice: "0.1000000000000000000001",
        madeAt: new Date("2020-01-02"),
        photo: null,
        extras: [],
      },
    ]);
  });

  test("exact numbers leave the rest of a document as it is", async () => {
    const text = '{"s": 1.10, "n": 2.50, "b": 1, "m": 3.10, "u": [1.0, "1.0 \\" 2.0"], "map": {"1": "a"}}';
    expect(await parse(text)).toStrictEqual({
      s: "1.10",
      n: 2.5,
      b: 1n,
      m: new Money(310n),
      u: [1, '1.0 " 2.0'],
      map: new Map([[1, "a"]]),
    });
    expect([await parse("null"), await parse('{"s": null}')]).toStrictEqual([null, {}]);
    await expect(parse('{"b": 1.5}')).rejects.toThrow(/not an integer/);
  });

  test("a union binds and maps by its discriminant", async () => {
    for (const figure of stock.figures) await dao().addFigure(figure);
    expect(await dao().figures()).toStrictEqual(stock.figures);
    await expect(dao().addFigure({ kind: "oval" })).rejects.toMatchObject({ name: "BindingError" });
  });

  test("the narrowest json option wins, and sees plain values", async () => {
    const calls = [];
    const json = (scope) => ({
      parse: (text) => (calls.push(scope), JSON.parse(text)),
      stringify: (value) => JSON.stringify({ ...value, name: scope }),
    });
    const tree = { name: "", children: [] };
    configure({ json: json("process") });
    onTestFinished(() => configure({ json: JSON }));
    const db = database(connection.db, { json: json("database") });
    const own = createGarageDao(db, { json: json("dao") });
    const daos = [
      dao(),
      createGarageDao(db),
      createGarageDao(db.with({ json: json("with") })),
      own,
      withOptions(own, { json: json("call") }),
    ];
    const written = [];
    for (const one of daos) written.push((await one.echo(tree)).name);
    expect(calls).toEqual(["process", "database", "with", "dao", "call"]);
    expect(written).toEqual(calls);
  });
});
