// A prepared statement keeps its parameters' types through a migration that raises no error.
import { column, database } from "sqlmap";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { drivers } from "../support/drivers.js";

const at = new Date("2024-05-06T07:08:09Z");

describe.each(drivers)("$name", (driver) => {
  let connection;
  beforeAll(async () => void (connection = await driver.open("")));
  afterAll(() => connection.close());

  /** A transaction keeps all of the work on one connection. */
  const inZone = (zone, work) =>
    database(connection.db).transaction(async (tx) => {
      await tx.execute(`set local time zone '${zone}'`);
      return work(tx);
    });

  test.each([
    ["timestamp", "timestamptz", at, "at"],
    ["timestamp[]", "timestamptz[]", [at], "at[1]"],
  ])("a Date is not shifted by the session's zone when %s becomes %s", (before, after, value, instant) =>
    inZone("Asia/Tokyo", async (tx) => {
      const add = () => tx.execute(`insert into visit values ($1) -- ${before}`, [value]);
      await tx.execute(`create table visit (at ${before})`);
      await add();
      await add();
      await tx.execute("delete from visit");
      await tx.execute(`alter table visit alter at type ${after}`);
      await add();
      expect(await tx.query(`select ${instant} from visit`).list(column.date)).toEqual([at]);
      await tx.execute("drop table visit");
    }),
  );

  test("any other change reaches a parameter within a minute", () =>
    inZone("UTC", async (tx) => {
      vi.useFakeTimers({ toFake: ["Date"] });
      onTestFinished(() => void vi.useRealTimers());
      const add = () => tx.execute("insert into price values ($1)", ["0.12345678901234567890"]);
      await tx.execute("create table price (amount double precision)");
      await add();
      await tx.execute("delete from price");
      await tx.execute("alter table price alter amount type numeric");
      vi.setSystemTime(Date.now() + 61_000);
      await add();
      expect(await tx.query("select amount from price").list(column.string)).toEqual(["0.12345678901234567890"]);
    }));

  test.skipIf(/pglite/i.test(driver.name))("in UTC, a statement with a timestamp stays prepared", () =>
    inZone("UTC", async (tx) => {
      const sql = "select $1::timestamp";
      for (let call = 0; call < 3; call++) await tx.query(sql, [at]).one(column.date);
      const runs = "select generic_plans + custom_plans from pg_prepared_statements where statement = $1";
      expect(await tx.query(runs, [sql]).one(column.number)).toBe(3);
    }),
  );
});
