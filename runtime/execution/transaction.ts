import { setTimeout as sleep } from "node:timers/promises";
import type { Cancellation } from "../connection/cancellation.js";
import type { DriverError } from "../connection/driver-error.js";
import { SqlmapError } from "../errors.js";
import type { TransactionOptions } from "../options.js";
import { claim } from "./call.js";
import { refusingReentry } from "./providers/reentry.js";
import { cancellable } from "./send.js";
import { Session } from "./session.js";
import { checkOptions, type Rule } from "./settings.js";
import { TransactionBlock } from "./transactions/block.js";
import { ISOLATION_LEVELS } from "./transactions/control.js";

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
    const block = await step(session, (cancellation) =>
      TransactionBlock.begin(session.provider, cancellation, options),
    );
    try {
      const tx = new Session(block.provider, session.options);
      const result = await refusingReentry(session.provider, OUTER_HANDLE, () => work(tx));
      await block.drain();
      await step(session, (cancellation) => block.commit(cancellation));
      return result;
    } catch (error) {
      await block.rollBack();
      if (attempt >= (options.retries ?? 0) || !deservesRerun(error, block)) throw error;
    }
    // The pause is random, so that two transactions that conflicted do not meet again.
    await sleep(Math.random() * Math.min(2 ** (attempt + 1), MAX_PAUSE_MS));
  }
}

/** BEGIN and COMMIT each have a timeout of their own, and their errors name the statement "transaction". */
async function step<T>(session: Session, run: (cancellation: Cancellation | undefined) => Promise<T>): Promise<T> {
  try {
    return await cancellable(session.settings, run);
  } catch (error) {
    throw claim(error, "transaction");
  }
}

/** A savepoint keeps its transaction's snapshot and locks, so only the outermost level can get past a conflict. */
function deservesRerun(error: unknown, block: TransactionBlock): boolean {
  for (let depth = 0; error instanceof Error && depth < MAX_CAUSES; depth++, error = error.cause) {
    // By name, because another copy of sqlmap may have thrown it.
    if (error.name === "SchemaDriftError") return true;
    if (CONFLICT.test(String((error as DriverError).code))) return block.savepoint === undefined;
  }
  return false;
}
