import fs from "node:fs";
import { database } from "sqlmap";
import { expect } from "vitest";
import { createAccountDao } from "../../../fixtures/bank/src/accounts.sqlmap.js";
import { createEntryDao } from "../../../fixtures/bank/src/entries.sqlmap.js";
import { createProbeDao } from "../../../fixtures/bank/src/probes.sqlmap.js";
import { createTeller } from "../../../fixtures/bank/src/teller.sqlmap.js";

export const schema = fs.readFileSync(new URL("../../../fixtures/bank/schema.sql", import.meta.url), "utf8");

/** Leaves the accounts 1, 2 and 3, with 100 each. */
export const RESET = `
  delete from entry;
  delete from account;
  insert into account (id, owner, balance) values (1, 'Ada', 100), (2, 'Bo', 100), (3, 'Cy', 100)`;

export function daos(db, options?) {
  return {
    db: database(db, options),
    accounts: createAccountDao(db, options),
    entries: createEntryDao(db, options),
    probes: createProbeDao(db, options),
    teller: createTeller(db, options),
  };
}

export const range = (count, first = 1) => Array.from({ length: count }, (_, index) => first + index);
export const account = (id, balance = 0) => ({ id, owner: `owner ${id}`, balance });
export const entry = (amount, memo: string | null = null) => ({ accountId: 1, amount, memo });

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

/** A promise that the test settles. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

/** Waits until no connection of a pool is checked out. */
export async function expectWhole(pool) {
  const busy = () => (pool.totalCount ?? 0) - (pool.idleCount ?? 0) + (pool.waitingCount ?? 0);
  await expect.poll(busy, { interval: 5, timeout: 20_000 }).toBe(0);
}
