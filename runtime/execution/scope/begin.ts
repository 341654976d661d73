import { SqlmapError } from "../../errors.js";
import type { TransactionOptions } from "../../options.js";
import type { Link } from "../../connection/connection.js";
import type { Watch } from "../../connection/cancellation.js";
import { control, show } from "./control.js";

/** From the weakest to the strongest. */
export const ISOLATION_LEVELS: readonly string[] = ["read committed", "repeatable read", "serializable"];

export function beginSql({ isolation, readOnly }: TransactionOptions): string {
  const level = isolation ? ` isolation level ${isolation}` : "";
  return `begin${level}${readOnly === undefined ? "" : readOnly ? " read only" : " read write"}`;
}

/** A savepoint has the isolation of its transaction, so one that asks for more must not run as if it had it. */
export async function checkIsolation(link: Link, { isolation }: TransactionOptions, watch?: Watch): Promise<void> {
  if (!isolation || isolation === ISOLATION_LEVELS[0]) return;
  const outer = await show(link, "transaction_isolation", watch);
  if (ISOLATION_LEVELS.indexOf(outer) >= ISOLATION_LEVELS.indexOf(isolation)) return;
  throw new SqlmapError(
    `cannot be ${isolation} inside a ${outer} transaction. Set the isolation on the outermost one.`,
  );
}

/** It lasts until the savepoint ends. */
export async function restrictWrites(link: Link, { readOnly }: TransactionOptions, watch?: Watch): Promise<void> {
  if (readOnly) await control(link, "set transaction read only", watch);
}
