// Every suite, on every way of reaching a database. Each driver is opened once.
import { afterEach, beforeAll, beforeEach, describe } from "vitest";
import { drivers, moreDrivers } from "../support/drivers.js";
import { batches } from "./suites/batches.js";
import { cancellation } from "./suites/cancellation.js";
import { copies } from "./suites/copies.js";
import { drift } from "./suites/drift.js";
import { singleConnection } from "./suites/single-connection.js";
import { statements } from "./suites/statements.js";
import { streams } from "./suites/streams.js";
import { transactions } from "./suites/transactions.js";
import { daos, expectWhole, RESET, schema } from "./support/bank.js";

for (const driver of [...drivers, ...moreDrivers]) {
  describe.skipIf(driver.skip)(driver.name, () => {
    const bank = {
      driver,
      count: async (table) => (await bank.sql(`select count(*)::int as n from ${table}`))[0].n,
    };
    beforeAll(async () => {
      const opened = await driver.open(schema);
      Object.assign(bank, opened, daos(opened.db));
      return opened.close;
    });
    beforeEach(async () => void (await bank.sql(RESET)));
    afterEach(() => expectWhole(bank.plain));

    describe("statements", () => statements(bank));
    describe("transactions", () => transactions(bank));
    describe("batches", () => batches(bank));
    describe("COPY", () => copies(bank));
    describe("streams", () => streams(bank));
    if (driver.single) describe("a single connection", () => singleConnection(bank));
    if (driver.name !== "PGlite") describe("cancellation", () => cancellation(bank));
    if (!driver.pooler) describe("drift", () => drift(bank));
  });
}
