import { database } from "sqlmap";
import { afterAll, expect, test } from "vitest";
import { cellMapper, createCellDao } from "../../fixtures/values/src/cells.sqlmap.js";
import { onEachDriver } from "../support/fixture.js";
import { cells } from "./arbitraries.js";

const ZONES = ["UTC", "America/Los_Angeles", "Asia/Kathmandu", "Europe/Amsterdam"];
const originalZone = process.env.TZ;
afterAll(() => (originalZone === undefined ? delete process.env.TZ : (process.env.TZ = originalZone)));

const milliseconds = (column) => `trunc(extract(epoch from ${column}) * 1000)::text`;
const time = (date) => String(date.getTime());
const hex = (bytes) => Buffer.from(bytes).toString("hex");
const isoMilliseconds = (text) =>
  /infinity/.test(text)
    ? text.replace("i", "I")
    : String(Date.parse(text.replace(/\.\d+|Z/g, "") + (text.includes("T") ? "Z" : "")));
const wholeSeconds = (column) => `trunc(floor(extract(epoch from date_trunc('second', ${column}))) * 1000)::text`;

/** For each property: how the server reads what was stored, without sqlmap's decoders, and what that must give. */
const SERVER_READINGS = {
  small: ["small::text", String],
  int: ["int::text", String],
  big: ["big::text", String],
  bigText: ["big_text::text", String],
  bigNumber: ["big_number::text", String],
  intAsBig: ["int_as_big::text", String],
  real: ["real::numeric::text", String],
  double: [
    "encode(float8send(double), 'hex')",
    (value) =>
      Number.isNaN(value) ? "7ff8000000000000" : hex(new Uint8Array(Float64Array.of(value).buffer).reverse()),
  ],
  exact: ["exact::text", String],
  flag: ["flag::text", String],
  text: ["encode(convert_to(text, 'utf8'), 'hex')", hex],
  id: ["id::text", String],
  mood: ["mood::text", String],
  instant: [milliseconds("instant"), time],
  stamp: [milliseconds("stamp"), time],
  day: [milliseconds("day"), time],
  instantText: [wholeSeconds("instant_text at time zone 'UTC'"), isoMilliseconds],
  stampText: [wholeSeconds("stamp_text"), isoMilliseconds],
  dayText: [milliseconds("day_text"), isoMilliseconds],
  bytes: ["encode(bytes, 'hex')", hex],
  jsonText: ["jsonb_typeof(json_text) || (json_text #>> '{}')", (value) => `string${value}`],
  texts: ["array_to_json(texts)::text", JSON.stringify],
  matrix: ["array_to_json(matrix)::text", JSON.stringify],
  moods: ["array_to_json(moods)::text", JSON.stringify],
  price: ["trunc(price * 100)::text", ({ cents }) => String(cents)],
};

onEachDriver("values", (connection, driver) => {
  test.for(ZONES)("every row of the type table comes back as it went in, in %s", async (zone) => {
    process.env.TZ = zone;
    const sample = cells(ZONES.indexOf(zone) + driver.name.length, 60);
    const columns = Object.entries(SERVER_READINGS).map(([name, [sql]]) => `${sql} as "${name}"`);
    const readings = sample.map((cell) =>
      Object.fromEntries(
        Object.entries(SERVER_READINGS).map(([name, [, read]]) => [name, name in cell ? read(cell[name]) : null]),
      ),
    );
    await database(connection.db).transaction(async (tx) => {
      const dao = createCellDao(tx);
      // The session's zone is another than the process's.
      await tx.execute(`set local time zone '${ZONES.at(ZONES.indexOf(zone) - 1)}'`);
      await tx.execute("truncate cell");
      for (const cell of sample.slice(0, 30)) await dao.add(cell);
      for (const cell of sample.slice(30)) await dao.load([cell]);
      const inOrder = "select * from cell order by cmin::text::int";
      expect(await tx.query(inOrder).list(cellMapper)).toStrictEqual(sample);
      // A statement's first result is text, and later ones are binary where they can be.
      await tx.execute("set local datestyle = 'ISO, YMD'");
      for (let call = 0; call < 2; call++) expect(new Set(await dao.all())).toStrictEqual(new Set(sample));
    });
    expect(await connection.sql(`select ${columns} from cell order by cmin::text::int`)).toEqual(readings);
  });
});
