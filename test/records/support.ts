import { beforeAll, describe } from "vitest";
import { drivers } from "../support/drivers.js";

/** Declares a suite for bytes, the fallback and PGlite, each with the DAO of one case over a database of its own. */
export function onEveryPath(schema, suite, name, declare) {
  describe.each(drivers.filter((driver) => ["pool", "fallback", "PGlite"].includes(driver.name)))("$name", (driver) => {
    const path = {};
    beforeAll(async () => {
      const opened = await driver.open(schema);
      Object.assign(path, opened, { dao: await suite.dao(name, opened.db) });
      return opened.close;
    });
    declare(path, driver);
  });
}
