import { randomBytes } from "node:crypto";
import type { Request } from "../connection/connection.js";
import { SYNC, writeClose } from "../connection/protocol/frontend.js";
import { Writer } from "../connection/protocol/writer.js";
import { Reply } from "../connection/reply.js";
import { wordsOf } from "../connection/sql-words.js";
import { isWire } from "../connection/wire-connection.js";
import type { Options } from "../options.js";
import type { Parameter, Statement } from "../statement.js";
import { acquire, type ConnectionProvider, type Lease } from "./providers/provider.js";
import { cancellable, send, unprepared } from "./send.js";
import { TransactionBlock } from "./transactions/block.js";
import { isInTransaction } from "./transactions/control.js";

/** A result that is read in parts. The connection is free for other statements between two fetches. */
export interface Cursor {
  /** Adds the next rows to the reply. False once there are no more. */
  fetch(): Promise<boolean>;
  /** Frees what it holds. It does not throw when `failed` is set. */
  close(failed: boolean): Promise<void>;
  /** It keeps one of a pool's connections until it is closed. */
  readonly holdsConnection?: boolean;
}

interface CursorRequest {
  readonly settings: Options;
  readonly statement: Statement;
  readonly parameters: readonly Parameter[];
  readonly reply: Reply;
}

const DEFAULT_FETCH_SIZE = 1000;
const QUERY = /^(\(|(select|with|values|table)\b)/i;
const WRITES = /\b(returning|(insert|merge)\s+into|delete\s+from)\b|\(\s*update\b/i;
const LOCKS_ROWS = /\bfor\s+(update|share|no\s+key|key\s+share)\b/i;

export async function openCursor(provider: ConnectionProvider, request: CursorRequest): Promise<Cursor> {
  const words = wordsOf(request.statement.sql);
  if (!QUERY.test(words) || WRITES.test(words)) return wholeResult(provider, request);
  if (!provider.connection) return inOwnTransaction(provider, request);
  const inTransaction = await cancellable(request.settings, async (cancellation) => {
    const lease = await acquire(provider, cancellation);
    return isInTransaction(lease, cancellation).finally(() => provider.release(lease));
  });
  if (inTransaction) return declare(provider, request, "");
  // A hidden transaction on a shared connection would take in everyone else's statements. A held cursor needs none.
  return LOCKS_ROWS.test(words) ? wholeResult(provider, request) : declare(provider, request, " with hold");
}

/** For the statements that PostgreSQL allows no cursor over. */
function wholeResult(provider: ConnectionProvider, { settings, statement, parameters, reply }: CursorRequest): Cursor {
  return {
    fetch: () => send(provider, { ...settings, prepare: false }, statement, parameters, reply).then(() => false),
    async close() {},
  };
}

async function inOwnTransaction(pool: ConnectionProvider, request: CursorRequest): Promise<Cursor> {
  const block = await cancellable(request.settings, (cancellation) => TransactionBlock.begin(pool, cancellation));
  try {
    const { fetch } = await declare(block.provider, request, "");
    // It commits, because the query may have called a function that writes.
    const close = (failed: boolean): Promise<void> =>
      failed ? block.rollBack() : block.commit(undefined).finally(() => block.rollBack());
    return { fetch, close, holdsConnection: true };
  } catch (error) {
    await block.rollBack();
    throw error;
  }
}

async function declare(provider: ConnectionProvider, request: CursorRequest, hold: "" | " with hold"): Promise<Cursor> {
  const { settings, statement, parameters, reply } = request;
  const size = settings.fetchSize ?? DEFAULT_FETCH_SIZE;
  const name = `sqlmap_${randomBytes(8).toString("hex")}`;
  const sql = `declare ${name} no scroll cursor${hold} for ${statement.sql}`;
  await send(provider, settings, { name: statement.name, sql }, parameters, new Reply());
  const next = { ...statement, sql: `fetch ${size} from ${name}` };
  return {
    async fetch() {
      const before = reply.rowCount;
      await send(provider, settings, next, [], reply);
      return reply.rowCount - before === size;
    },
    async close() {
      try {
        const lease = await acquire(provider, undefined);
        await closeIfOpen(lease, name).finally(() => provider.release(lease));
      } catch {
        // The cursor has gone with its transaction or its connection.
      }
    },
  };
}

/** The application's COMMIT may have closed the cursor, and a CLOSE that fails would abort its next transaction. */
async function closeIfOpen(lease: Lease, name: string): Promise<void> {
  const { connection } = lease;
  const reply = new Reply();
  const request = (sql: string): Request => unprepared(lease, { name, sql }, undefined);
  if (isWire(connection)) {
    const output = writeClose(new Writer(), name, "P").raw(SYNC).finish();
    return connection.sendMessages(request(`close ${name}`), output, reply);
  }
  await connection.run(request(`select from pg_catalog.pg_cursors where name = '${name}'`), reply);
  if (reply.rowCount > 0) await connection.run(request(`close ${name}`), reply);
}
