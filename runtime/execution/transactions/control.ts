import type { Cancellation } from "../../connection/cancellation.js";
import { Reply, ValueReply } from "../../connection/reply.js";
import { SqlmapError } from "../../errors.js";
import type { TransactionOptions } from "../../options.js";
import type { Statement } from "../../statement.js";
import type { Lease } from "../providers/provider.js";
import { checkReply, unprepared } from "../send.js";

/** From the weakest to the strongest. */
export const ISOLATION_LEVELS: readonly string[] = ["read committed", "repeatable read", "serializable"];

/** One object for each text, because `infoOf` caches by object. */
const statements = /* @__PURE__ */ new Map<string, Statement>();

/** Runs BEGIN, COMMIT or the like, and returns what the server says that it did. */
export async function control(
  lease: Lease,
  sql: string,
  cancellation?: Cancellation,
  reply: Reply = new Reply(),
): Promise<string> {
  if (!statements.has(sql)) statements.set(sql, { name: "transaction", sql });
  await lease.connection.run(unprepared(lease, statements.get(sql)!, cancellation), reply);
  checkReply(lease, reply, 1, cancellation);
  return reply.tag;
}

export function beginSql({ isolation, readOnly }: TransactionOptions): string {
  const level = isolation ? ` isolation level ${isolation}` : "";
  return `begin${level}${readOnly === undefined ? "" : readOnly ? " read only" : " read write"}`;
}

/** Asks the server unless sqlmap began the transaction: the application may have run, or queued, a BEGIN of its own. */
export async function isInTransaction(lease: Lease, cancellation: Cancellation | undefined): Promise<boolean> {
  const { client, transaction } = lease.connection;
  if (transaction.depth > 0) return true;
  if (client && !client.connection && !client.getTransactionStatus) {
    // This client keeps the status to itself. Only a transaction's first statement starts at the same time as it does.
    return (await client.query("select where now() <> statement_timestamp()")).rowCount === 1;
  }
  // An empty statement waits for the queued queries, and its ReadyForQuery brings the status.
  await control(lease, ";", cancellation);
  return transaction.isOpen;
}

/** A savepoint has the isolation of its transaction, so one that asks for more must not run as if it had it. */
export async function checkIsolation(
  lease: Lease,
  { isolation }: TransactionOptions,
  cancellation?: Cancellation,
): Promise<void> {
  if (!isolation || isolation === ISOLATION_LEVELS[0]) return;
  const outer = new ValueReply();
  await control(lease, "show transaction_isolation", cancellation, outer);
  if (ISOLATION_LEVELS.indexOf(outer.value!) >= ISOLATION_LEVELS.indexOf(isolation)) return;
  throw new SqlmapError(
    `cannot be ${isolation} inside a ${outer.value} transaction. Set the isolation on the outermost one.`,
  );
}
