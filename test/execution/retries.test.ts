// A statement is sent again only if the server refused it before it ran.
import { database } from "sqlmap";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createStockDao } from "../../fixtures/depot/src/depot.sqlmap.js";
import { drivers } from "../support/drivers.js";
import { schema } from "./support/depot.js";

const PG_CLASS = 1259;

describe.each(drivers)("$name", (driver) => {
  let connection, stock;
  beforeAll(async () => {
    connection = await driver.open(schema);
    stock = createStockDao(connection.db);
  });
  afterAll(() => connection.close());
  const attempts = async () => (await connection.sql("select last_value::int from attempt"))[0].last_value;

  test("a procedure that commits and then fails runs once, whatever the error's context holds", async () => {
    await stock.ship("sound", "{}");
    // The context quotes the end of this text, where `$20` looks like a parameter.
    const details = '{"note": "The box was wet and its lid was torn, so the carrier owes us a credit of $20 by May",}';
    await expect(stock.ship("torn", details)).rejects.toMatchObject({ code: "22P02" });
    expect(await connection.sql("select label from shipment where label = 'torn'")).toHaveLength(1);
  });

  test("an internal error during execution passes through, once", async () => {
    await stock.describe(PG_CLASS);
    const before = await attempts();
    await expect(stock.describe(1)).rejects.toMatchObject({ code: "XX000" });
    expect(await attempts()).toBe(before + 1);
  });

  test("an internal error is not taken for drift in a transaction", async () => {
    await stock.describe(PG_CLASS);
    const before = await attempts();
    const failure = database(connection.db).transaction((tx) => createStockDao(tx).describe(1), { retries: 2 });
    await expect(failure).rejects.toMatchObject({ code: "XX000" });
    expect(await attempts()).toBe(before + 1);
  });

  test("a widened column is got past while errors quote their parameters", async () => {
    await connection.sql("set log_parameter_max_length_on_error = 64");
    await stock.quantityOf(1);
    await connection.sql("alter table stock alter quantity type bigint");
    expect(await stock.quantityOf(1)).toBe(1234);
  });
});
