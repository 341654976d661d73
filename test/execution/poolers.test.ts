// PgBouncer in transaction mode, where clients share the server's sessions.
import { database } from "sqlmap";
import { describe, expect, onTestFinished, test } from "vitest";
import { createStockDao } from "../../fixtures/depot/src/depot.sqlmap.js";
import { createDatabase } from "../support/database.js";
import { collect, daos, entry, range, RESET, schema as bankSchema } from "./support/bank.js";
import { schema as depotSchema } from "./support/depot.js";
import { poolPaths } from "./support/paths.js";
import { hasPgBouncer, startPgBouncer } from "./support/pgbouncer.js";

async function pooled(schema) {
  const bouncer = await startPgBouncer(await createDatabase(schema));
  onTestFinished(bouncer.stop);
  return bouncer.url;
}

describe.skipIf(!hasPgBouncer()).each(poolPaths)("$name", ({ connect }) => {
  test("concurrent transactions work with default options", async () => {
    const pool = connect(await pooled(`${bankSchema}; ${RESET}`), { max: 6 });
    const work = (n) => async (tx) => {
      const { accounts, entries, probes } = daos(tx);
      await accounts.deposit(1 + (n % 3), 1);
      await entries.addAll([entry(n), entry(n)]);
      await entries.load([entry(n)]);
      expect(await collect(probes.countSlowly(2))).toEqual([1, 2]);
      return probes.echo(`${n}`);
    };
    const outcomes = await Promise.allSettled(range(30).map((n) => database(pool.db).transaction(work(n))));
    expect(outcomes.map(({ value, reason }) => value ?? reason.name)).toEqual(range(30).map(String));
    expect(await pool.sql("select count(*)::int from entry")).toEqual([{ count: 90 }]);
    // The fallback finds the pooler only after its first statement.
    const kept = await pool.sql("select statement from pg_prepared_statements");
    expect(kept.filter(({ statement }) => !statement.startsWith("update account"))).toEqual([]);
  });

  test.each([{}, { prepare: true }])("a changed type never gives a wrong number, with %o", async (options) => {
    const url = await pooled(depotSchema);
    const pools = [connect(url), connect(url)];
    const [first, second] = pools.map(({ db }) => createStockDao(db, options));
    expect(await first.quantityOf(1)).toBe(1234);
    // The first client now meets a session where the second has prepared its statement, for the new type.
    await pools[0].sql("alter table stock alter quantity type real; deallocate all");
    for (const stock of [second, first, first, second, first])
      expect(await stock.quantityOf(1).catch((error) => error.name)).toBeOneOf([1234, "SchemaDriftError"]);
  });
});
