import { databaseOf, SqlmapError, withOptions } from "sqlmap";
import { beforeEach, expect, test } from "vitest";
import { ShopDao } from "../../fixtures/names/src/shops.js";
import { createPrivateShopDao, createShopDao } from "../../fixtures/names/src/shops.sqlmap.js";
import { onPool } from "../support/fixture.js";

const fail = () => Promise.reject(new Error("undo"));
const pass = async () => {};

onPool("names", (connection) => {
  const count = async () => Number((await connection.sql("select count(*) from item"))[0].count);
  beforeEach(() => connection.sql("delete from item where id > 3"));

  test("a class is a real instance, whose constructor can call statements", async () => {
    const shop = createShopDao(connection.db, { args: ["owner"] });
    expect(shop).toBeInstanceOf(ShopDao);
    expect(await shop.first).toBe(3);
  });

  test("@Transaction binds this, shares the instance's state, and leaves the outer DAO outside", async () => {
    const shop = createShopDao(connection.db, { args: ["owner"] });
    await expect(shop.addTwo(10, fail)).rejects.toThrow("undo");
    expect(await shop.addTwo(10, async () => expect(await shop.count()).toBe(3))).toBe("serializable");
    expect([await count(), shop.calls]).toEqual([5, 2]);
  });

  test("@Transaction covers #private members and arrow functions", async () => {
    const shop = createPrivateShopDao(connection.db);
    await expect(shop.addTwo(10, fail)).rejects.toThrow("undo");
    expect(await count()).toBe(3);
    const outcomes = await Promise.allSettled([shop.addTwo(10, pass), shop.addTwo(20, fail), shop.addOne(30)]);
    expect(outcomes.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
    expect(await count()).toBe(6);
  });

  test.for([createShopDao, createPrivateShopDao])(
    "withOptions reaches a class's own methods, for one call",
    async (create) => {
      const shop = create(connection.db, { args: [] });
      const seen = [];
      await withOptions(shop, { onQuery: ({ statement }) => seen.push(statement) }).addTwo(10, pass);
      await shop.addTwo(20, pass);
      expect(seen.filter((statement) => statement.endsWith(".insert"))).toHaveLength(2);
    },
  );

  test("other objects are refused", () => {
    expect(() => databaseOf({})).toThrow(SqlmapError);
  });
});
