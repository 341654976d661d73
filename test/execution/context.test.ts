// Users' code runs in the asynchronous context of its call, whoever opened the connection.
import { database } from "sqlmap";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { caller, callerOfEachRow } from "../../fixtures/depot/src/depot.js";
import { createContextDao } from "../../fixtures/depot/src/depot.sqlmap.js";
import { drivers } from "../support/drivers.js";
import { collect, range } from "./support/bank.js";
import { schema } from "./support/depot.js";

const CALLERS = range(6).map((n) => `caller ${n}`);
const stamps = (results) => results.map(({ by }) => by);

describe.each(drivers)("$name", (driver) => {
  let connection;
  beforeAll(async () => void (connection = await caller.run("opener", () => driver.open(schema))));
  afterAll(() => connection.close());

  test.each([
    ["a constructor", async (dao) => stamps([await dao.constructed()])],
    ["a constructor in a stream", async (dao) => stamps(await collect(dao.streamed()))],
    ["a constructor in a batch", async (dao) => stamps(await dao.batched([1, 2]))],
    ["a codec", async (dao) => [(await dao.decoded()).label]],
    ["a reducer", (dao) => dao.reduced()],
    ["an ad hoc reducer", (_, db) => db.query("select 1").reduceRows(callerOfEachRow)],
  ])("%s", async (_, namesSeen) => {
    const db = database(connection.db);
    const onPool = () => namesSeen(createContextDao(db), db);
    const inTransaction = () => db.transaction((tx) => namesSeen(createContextDao(tx), tx));
    for (const call of [onPool, inTransaction]) {
      const seen = await Promise.all(CALLERS.map((name) => caller.run(name, call)));
      expect(seen.map((names) => [...new Set(names)])).toEqual(CALLERS.map((name) => [name]));
    }
  });

  test.each(["encodeAll", "copyAll"])("a codec that encodes, in %s", async (method) => {
    await connection.sql("delete from shipment");
    const dao = createContextDao(connection.db);
    const shipments = range(300).map(() => ({ label: "" }));
    await Promise.all(CALLERS.map((name) => caller.run(name, () => dao[method](shipments))));
    expect(await connection.sql("select label, count(*)::int from shipment group by 1 order by 1")).toEqual(
      CALLERS.map((label) => ({ label, count: 300 })),
    );
  });
});
