import type { Link, Request } from "../../connection/connection.js";
import { Reply } from "../../connection/reply.js";
import type { Statement } from "../../statement.js";
import type { Watch } from "../../connection/cancellation.js";
import { send } from "../outcome.js";

/** Keeps the statements of transaction control, which are few, so that each is planned once. */
const statements = /* @__PURE__ */ new Map<string, Statement>();

function requestFor(sql: string, watch: Watch | undefined): Request {
  if (!statements.has(sql)) statements.set(sql, { name: "transaction", sql });
  return { statement: statements.get(sql)!, parameters: [], prepare: false, watch };
}

/** Runs a statement of transaction control, and returns what the server says that it did. */
export async function control(link: Link, sql: string, watch?: Watch): Promise<string> {
  const reply = new Reply(JSON);
  await send(link, requestFor(sql, watch), reply);
  return reply.tag;
}

export async function show(link: Link, setting: string, watch: Watch | undefined): Promise<string> {
  let value = "";
  const reply = new Reply(JSON, undefined, () => ({ add: (row) => void (value = row.text(0)), finish: () => [] }));
  await send(link, requestFor(`show ${setting}`, watch), reply);
  return value;
}

/** Asks the server unless sqlmap began the transaction: the application may have run, or queued, a BEGIN of its own. */
export async function isInTransaction(link: Link, watch: Watch | undefined): Promise<boolean> {
  if (link.depth > 0) return true;
  if (link.client && !link.client.connection && !link.client.getTransactionStatus) {
    // This client keeps the status to itself. Only a transaction's first statement starts at the same time as it does.
    const { rowCount } = await link.client.query("select where now() <> statement_timestamp()");
    return rowCount === 1;
  }
  await control(link, ";", watch);
  return link.inTransaction;
}
