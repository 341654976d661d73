import { readFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe } from "vitest";
import { drivers } from "./drivers.js";

function schemaOf(fixture) {
  return readFileSync(path.join(import.meta.dirname, "../../fixtures", fixture, "schema.sql"), "utf8");
}

/** Declares a suite for each driver path. `connection` is filled before its first test. */
export function onEachDriver(fixture, declare, only = drivers) {
  describe.each(only)("$name", (driver) => {
    const connection = {};
    beforeAll(async () => void Object.assign(connection, await driver.open(schemaOf(fixture))));
    afterAll(() => connection.close());
    declare(connection, driver);
  });
}

/** For what the driver path cannot change. */
export function onPool(fixture, declare) {
  onEachDriver(fixture, declare, drivers.slice(0, 1));
}

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

export function rejection(promise) {
  return promise.then(
    (value) => Promise.reject(new Error(`Expected a rejection, and got ${String(value)}`)),
    (error) => error,
  );
}
