import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { createDatabase } from "../support/database.js";
import { openPool } from "../support/drivers.js";
import { account, collect, daos, entry, expectWhole, range, schema } from "./support/bank.js";
import { startProxy } from "./support/proxy.js";

const ACCOUNTS = 10;
const CALLERS = 12;
const CALLS = 720;
const CALLS_PER_FAULT = 40;
const VICTIMS = "pg_stat_activity where datname = current_database() and application_name = 'victim'";

/** What a fault may do to a call. Anything else, a failed expectation above all, fails the test. */
const isExpected = (error) =>
  /^(57P01|57014|40001|40P01|23514|ECONNRESET|EPIPE)$/.test(error.code) ||
  /Connection terminated|not queryable|prepared statement is out of date/.test(error.message);

/** Each takes the DAOs and a number that no other call has. Every group of entries that one writes sums to zero. */
const calls = [
  async ({ probes }, n) => expect(await probes.repeat(`${n},`, 2000)).toBe(`${n},`.repeat(2000)),
  async ({ accounts }, n) => expect((await accounts.find(1 + (n % ACCOUNTS))).id).toBe(1 + (n % ACCOUNTS)),
  async ({ probes }, n) => expect(await collect(probes.countSlowly(n))).toEqual(range(n)),
  async ({ entries }, n) => expect(await entries.addUp(1, [n, n, -2 * n])).toBe(0),
  async ({ entries }, n) => expect(await entries.load([entry(n), entry(-n)])).toBe(2),
  ({ teller }, n) => teller.transfer(1 + (n % ACCOUNTS), 1 + ((n + 3) % ACCOUNTS), n % 50),
];

test.each([{}, { pipeline: true }, { shareConnections: true }])(
  "mixed calls under faults get their own rows and lose no money (%o)",
  async (config) => {
    const admin = openPool(await createDatabase(schema));
    const proxy = await startProxy(admin.url);
    const pool = openPool(proxy.url, { ...config, application_name: "victim" });
    onTestFinished(() => Promise.all([pool.close(), admin.close()]).then(proxy.stop));
    await daos(admin.db).accounts.openAll(range(ACCOUNTS).map((id) => account(id, 1000)));

    let migrations = 0;
    const faults = [
      () => admin.sql(`select pg_terminate_backend(pid) from ${VICTIMS} limit 1`),
      () => proxy.cutAfter("fromServer", 3000),
      () => pool.sql("discard all"),
      () => admin.sql(`alter table account alter owner type ${migrations++ % 2 ? "varchar" : "text"}`),
    ];
    const script = fc.sample(fc.tuple(fc.nat(calls.length - 1), fc.nat(7)), {
      seed: 11,
      numRuns: CALLS,
      unbiased: true,
    });
    const outcomes = { done: 0, failed: 0 };
    let next = 0;

    async function caller() {
      while (next < CALLS) {
        const n = ++next;
        const [kind, patience] = script[n - 1];
        try {
          if (n % CALLS_PER_FAULT === 0) await faults[(n / CALLS_PER_FAULT) % faults.length]();
          await calls[kind](
            daos(pool.db, {
              shareConnections: config.shareConnections,
              fetchSize: 200,
              timeoutMs: patience === 0 ? 1 + (n % 30) : undefined,
            }),
            n,
          );
          outcomes.done++;
        } catch (error) {
          if (!isExpected(error)) throw error;
          outcomes.failed++;
          await sleep(1);
        }
      }
    }
    await Promise.all(range(CALLERS).map(caller));

    await expectWhole(pool.db);
    expect(outcomes.done).toBeGreaterThan(CALLS / 2);
    expect(outcomes.failed).toBeGreaterThan(0);
    expect(await admin.sql("select sum(balance)::int from account")).toEqual([{ sum: ACCOUNTS * 1000 }]);
    expect(await admin.sql("select sum(amount)::int from entry")).toEqual([{ sum: 0 }]);
    await expect
      .poll(() => admin.sql(`select query from ${VICTIMS} and state like 'idle in%'`), { timeout: 20_000 })
      .toEqual([]);
  },
);
