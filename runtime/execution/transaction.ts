import { setTimeout as sleep } from "node:timers/promises";
import { SchemaDriftError, SqlmapError } from "../errors.js";
import type { TransactionOptions } from "../options.js";
import type { DriverError } from "../connection/driver-error.js";
import type { Watch } from "../connection/cancellation.js";
import { claim, watched } from "./call.js";
import { ISOLATION_LEVELS } from "./scope/begin.js";
import { refusingReentry } from "./scope/reentry.js";
import { Scope } from "./scope/scope.js";
import { Session } from "./session.js";
import { checkOptions, type Rule } from "./settings.js";

const RULES: Record<keyof TransactionOptions, Rule> = {
  isolation: ['"read committed", "repeatable read" or "serializable"', (value) => ISOLATION_LEVELS.includes(value)],
  readOnly: ["a boolean", (value) => typeof value === "boolean"],
  retries: ["a whole number", (value) => value === Infinity || (Number.isInteger(value) && value >= 0)],
};

const OUTER_HANDLE =
  "was called through the outer handle from inside a transaction, which holds that handle's only connection. " +
  "Make the DAO from the callback's tx.";

/** Serialization failure and deadlock. */
const CONFLICT = /^(40001|40P01)$/;
const MAX_PAUSE_MS = 100;
/** How far to look down a chain of causes, which may be circular. */
const MAX_CAUSES = 8;

/** Runs work in a transaction, or in a savepoint where the session is in one already. */
export async function transaction<T>(
  session: Session,
  work: (tx: Session) => T | Promise<T>,
  options: TransactionOptions = {},
): Promise<T> {
  checkOptions(options, RULES);
  if (typeof work !== "function") throw new SqlmapError("transaction takes a callback first, then its options.");
  for (let attempt = 0; ; attempt++) {
    const scope = await step(session, (watch) => Scope.begin(session.source, watch, options));
    try {
      const tx = new Session(scope.source, session.options);
      const result = await refusingReentry(session.source, OUTER_HANDLE, () => work(tx));
      await scope.seal();
      await step(session, (watch) => scope.commit(watch));
      return result;
    } catch (error) {
      await scope.rollBack();
      if (attempt >= (options.retries ?? 0) || !deservesRerun(error, scope)) throw error;
    }
    // At random, so that two rivals do not meet again.
    await sleep(Math.random() * Math.min(2 ** (attempt + 1), MAX_PAUSE_MS));
  }
}

async function step<T>(session: Session, run: (watch: Watch | undefined) => Promise<T>): Promise<T> {
  try {
    return await watched(session.settings, run);
  } catch (error) {
    throw claim(error, "transaction");
  }
}

/** A savepoint keeps its transaction's snapshot and locks, so only the outermost level can get past a conflict. */
function deservesRerun(error: unknown, scope: Scope): boolean {
  for (let depth = 0; error instanceof Error && depth < MAX_CAUSES; depth++, error = error.cause) {
    if (error instanceof SchemaDriftError) return true;
    if (CONFLICT.test(String((error as DriverError).code))) return scope.savepoint === undefined;
  }
  return false;
}
