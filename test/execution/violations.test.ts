import { column, database, MappingError, NoRowsError, violationOf } from "sqlmap";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { drivers } from "../support/drivers.js";
import { collect, rejection } from "../support/fixture.js";

const SCHEMA = `
  create table room (id int primary key, size int not null check (size > 0), taken int4range, exclude using gist (taken with &&));
  create table desk (room_id int references room on delete restrict);
  insert into room values (1, 1, '[1,5)'); insert into desk values (1);`;

describe.each(drivers.filter(({ name }) => ["pool", "fallback", "PGlite"].includes(name)))("$name", (driver) => {
  let connection, db;
  beforeAll(async () => void (db = database((connection = await driver.open(SCHEMA)).db)));
  afterAll(() => connection.close());

  test.for([
    ["insert into room values (1, 1)", { kind: "unique", constraint: "room_pkey", table: "room" }],
    ["insert into room values (2, null)", { kind: "notNull", table: "room", column: "size" }],
    ["insert into room values (2, 0)", { kind: "check", constraint: "room_size_check", table: "room" }],
    ["insert into room values (2, 1, '[4,6)')", { kind: "exclusion", constraint: "room_taken_excl", table: "room" }],
    ["insert into desk values (9)", { kind: "foreignKey", constraint: "desk_room_id_fkey", table: "desk" }],
    ["delete from room", { kind: "foreignKey", constraint: "desk_room_id_fkey", table: "desk" }],
    ["select 1 / 0", undefined],
  ])("violationOf %s", async ([sql, expected]) => {
    const error = await rejection(db.execute(sql));
    expect(violationOf(error)).toEqual(expected);
    expect(violationOf(new Error("outer", { cause: new Error("inner", { cause: error }) }))).toEqual(expected);
  });

  test("with no mapper, rows are plain records", async () => {
    const rows = db.query(
      `select id, null as "No Value", '{"a":1}'::jsonb as __proto__, array[true] as flags from room`,
    );
    const entries = Object.entries({ id: 1, "No Value": null, ["__proto__"]: { a: 1 }, flags: [true] });
    const records = [
      ...(await rows.list()),
      await rows.one(),
      await rows.maybeOne(),
      ...(await collect(rows.stream())),
    ];
    expect(records.map(Object.entries)).toEqual([entries, entries, entries, entries]);
    expect(Object.getPrototypeOf(records[0])).toBe(Object.prototype);

    const none = db.query("select id from room where false");
    expect([await none.list(), await none.maybeOne(), await none.list(column.number)]).toEqual([[], null, []]);
    await expect(none.one()).rejects.toThrow(NoRowsError);
    await expect(rows.list(undefined)).rejects.toThrow();
    await expect(db.query("select 1 as a, 2 as a where false").list()).rejects.toThrow(MappingError);
  });
});

test("violationOf takes anything that can be thrown", () => {
  const cycle = new Error();
  cycle.cause = cycle;
  for (const thrown of [cycle, null, undefined, "23505", { code: "constructor" }])
    expect(violationOf(thrown)).toBeUndefined();
});
