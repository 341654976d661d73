import { randomBytes } from "node:crypto";
import type { Parameter, Statement } from "../statement.js";
import { Reply } from "../connection/reply.js";
import { watched } from "./call.js";
import { perform } from "./perform.js";
import { isInTransaction } from "./scope/control.js";
import { Scope } from "./scope/scope.js";
import type { Settings } from "./settings.js";
import { acquire, type Source } from "./sources/source.js";
import { wordsOf } from "../connection/sql-words.js";

/** A result that is read in parts. The connection is free for other statements between two fetches. */
interface Cursor {
  /** Adds the next rows to the reply. False once there are no more. */
  fetch(): Promise<boolean>;
  /** Frees what it holds. It does not throw when `failed` is set. */
  close(failed: boolean): Promise<void>;
}

interface CursorRequest {
  readonly settings: Settings;
  readonly statement: Statement;
  readonly parameters: readonly Parameter[];
  readonly reply: Reply;
}

const DEFAULT_FETCH_SIZE = 1000;
const QUERY = /^(\(|(select|with|values|table)\b)/i;
const WRITES = /\b(returning|(insert|merge)\s+into|delete\s+from)\b|\(\s*update\b/i;
const LOCKS_ROWS = /\bfor\s+(update|share|no\s+key|key\s+share)\b/i;

export async function openCursor(source: Source, request: CursorRequest): Promise<Cursor> {
  const { settings, statement } = request;
  const words = wordsOf(statement.sql);
  if (!QUERY.test(words) || WRITES.test(words)) return wholeResult(source, request);
  if (!source.link) return inOwnTransaction(source, request);
  if (await sourceIsInTransaction(source, settings)) return declare(source, request, "");
  // A hidden transaction on a shared connection would take in everyone else's statements. A held cursor needs none.
  return LOCKS_ROWS.test(words) ? wholeResult(source, request) : declare(source, request, " with hold");
}

function sourceIsInTransaction(source: Source, settings: Settings): Promise<boolean> {
  return watched(settings, async (watch) => {
    const link = await acquire(source, watch);
    return isInTransaction(link, watch).finally(() => source.release(link));
  });
}

/** For the statements that PostgreSQL allows no cursor over. */
function wholeResult(source: Source, { settings, statement, parameters, reply }: CursorRequest): Cursor {
  return {
    async fetch() {
      await perform(source, { ...settings, prepare: false }, statement, parameters, () => reply);
      return false;
    },
    async close() {},
  };
}

async function inOwnTransaction(pool: Source, request: CursorRequest): Promise<Cursor> {
  const scope = await watched(request.settings, (watch) => Scope.begin(pool, watch));
  try {
    const { fetch } = await declare(scope.source, request, "");
    return { fetch, close: (failed) => (failed ? scope.rollBack() : commit(scope)) };
  } catch (error) {
    await scope.rollBack();
    throw error;
  }
}

/** The query may have called a function that writes. */
async function commit(scope: Scope): Promise<void> {
  try {
    await scope.commit(undefined);
  } finally {
    await scope.rollBack();
  }
}

async function declare(source: Source, request: CursorRequest, hold: "" | " with hold"): Promise<Cursor> {
  const { statement, parameters, reply } = request;
  const settings = { ...request.settings, prepare: false };
  const size = settings.fetchSize ?? DEFAULT_FETCH_SIZE;
  const name = `sqlmap_${randomBytes(8).toString("hex")}`;
  const command = (sql: string, values: readonly Parameter[], scoped: Settings): Promise<Reply> =>
    perform(source, scoped, { name: statement.name, sql }, values, () => new Reply(settings.json));

  await command(`declare ${name} no scroll cursor${hold} for ${statement.sql}`, parameters, settings);
  const next = { ...statement, sql: `fetch ${size} from ${name}` };
  return {
    async fetch() {
      const before = reply.rowCount;
      await perform(source, settings, next, [], () => reply);
      return reply.rowCount - before === size;
    },
    async close() {
      // This fails only where the cursor has gone with its transaction or its connection.
      await command(`close ${name}`, [], { json: settings.json, prepare: false }).catch(() => {});
    },
  };
}
