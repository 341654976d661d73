// Drizzle's objects are not connections. Each is refused with a hint that fits it.
import { drizzle } from "drizzle-orm/node-postgres";
import { database } from "sqlmap";
import { expect, test } from "vitest";
import { onPool } from "../support/fixture.js";
import { daos } from "./support/bank.js";

onPool("bank", (connection) => {
  test("its db is pointed to $client, which works", async () => {
    const orm = drizzle(connection.db);
    expect(() => database(orm)).toThrow(/Drizzle.*\$client|\$client.*Drizzle/);
    expect(await daos(orm.$client).probes.echo("through")).toBe("through");
  });

  test("its tx is not taken for PGlite's", async () => {
    await drizzle(connection.db).transaction(async (tx) => {
      expect(() => database(tx)).toThrow("Drizzle");
      expect(() => database(tx)).not.toThrow("database(pglite)");
    });
  });
});
