// Each tenant has a schema with its own enum and domain, and a transaction picks one through search_path.
import { database } from "sqlmap";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createParcelDao } from "../../fixtures/depot/src/depot.sqlmap.js";
import { drivers } from "../support/drivers.js";

const north = { name: "north", grade: "new", limit: 10 };
const south = { name: "south", grade: "used", limit: 1000 };
const schemaOf = ({ name, grade, limit }) => `
  create schema ${name};
  create type ${name}.grade as enum ('new', 'used');
  create domain ${name}.weight as integer check (value <= ${limit});
  create table ${name}.parcel (id integer primary key, grade ${name}.grade not null, weight ${name}.weight not null);
  insert into ${name}.parcel values (1, '${grade}', ${limit}), (2, 'new', 1);`;

describe.each(drivers)("$name", (driver) => {
  let connection;
  beforeAll(async () => void (connection = await driver.open([north, south].map(schemaOf).join(""))));
  afterAll(() => connection.close());

  const cases = {
    "an enum and a domain as results": async (parcels, { grade, limit }) =>
      expect(await parcels.first()).toEqual({ id: 1, grade, weight: limit }),
    "an array of an enum as a result": async (parcels, { grade }) => expect(await parcels.grades()).toEqual([[grade]]),
    "an enum as a parameter": async (parcels, { grade }) => expect(await parcels.graded(grade)).toEqual([1]),
    "a list of an enum as a parameter": async (parcels, { grade }) =>
      expect(await parcels.gradedAny([grade])).toEqual([1]),
    "a domain as a parameter": async (parcels, { limit }) =>
      expect(await parcels.weigh(limit)).toEqual({ weight: limit }),
    "both in a batch": async (parcels, { grade, limit }) =>
      expect(await parcels.saveAll([1, 2].map((id) => ({ id, grade, weight: limit })))).toBe(2),
  };

  test.each(Object.entries(cases))("%s", async (_, check) => {
    for (const tenant of [north, south, north, north, south, south, north])
      await database(connection.db).transaction(async (tx) => {
        await tx.execute("select set_config('search_path', $1, true)", [tenant.name]);
        await check(createParcelDao(tx), tenant);
      });
  });
});
