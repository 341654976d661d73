import { column, database } from "sqlmap";
import { afterAll, expect, test } from "vitest";
import { createEventDao, eventMapper } from "../../fixtures/local-time/src/events.sqlmap.js";
import { onPool } from "../support/fixture.js";

const originalZone = process.env.TZ;
process.env.TZ = "America/Los_Angeles";
afterAll(() => (originalZone === undefined ? delete process.env.TZ : (process.env.TZ = originalZone)));

onPool("local-time", (connection) => {
  test("zoneless values are on the process's clock", async () => {
    const noon = new Date("2024-07-01T19:00:00Z");
    const event = { instant: noon, stamp: noon, day: new Date("2024-07-01T07:00:00Z") };
    const texts = { instantText: "2024-07-01T12:00:00", stampText: "2024-07-01T19:00:00Z" };
    const expected = { ...event, instantText: "2024-07-01T19:00:00Z", stampText: "2024-07-01T12:00:00" };
    const db = database(connection.db);
    expect(await createEventDao(db).add({ ...event, ...texts })).toEqual(expected);
    expect(await connection.sql("select stamp::text, day::text from event")).toEqual([
      { stamp: "2024-07-01 12:00:00", day: "2024-07-01" },
    ]);
    expect(await db.query("select * from event").one(eventMapper)).toEqual(expected);
    expect(await db.query("select stamp from event where stamp = $1", [noon]).one(column.date)).toEqual(noon);
    expect(await createEventDao(db).zonelessJson()).toEqual({ details: { seenAt: noon } });
  });

  test.for(["0050-03-01T12:00:00.001Z", "-000100-03-01T12:00:00Z", "1880-01-01T00:00:00Z"])(
    "%s survives",
    async (text) => {
      const event = { instant: new Date(text), stamp: new Date(text) };
      expect(await createEventDao(connection.db).add(event)).toEqual(event);
    },
  );
});
