import type { JsonCodec } from "./json-codec.js";

/** What `onQuery` is told when a statement has ended. */
export interface QueryEvent {
  /** Such as `MovieDao.find`. */
  readonly statement: string;
  readonly sql: string;
  readonly durationMs: number;
  /** The rows that the server sent or changed. */
  readonly rowCount: number;
  readonly error?: unknown;
}

/** Options merge, and the narrowest scope wins: process, database, DAO, call. */
export interface Options {
  /** Stands in for `JSON` on every JSON column. */
  json?: Partial<JsonCodec> | undefined;
  /** Whether statements stay prepared. By default they do, except behind a pooler. */
  prepare?: boolean | undefined;
  /** Cancels the statement on the server. */
  signal?: AbortSignal | undefined;
  /** Cancels a statement on the server when it takes longer than this. */
  timeoutMs?: number | undefined;
  /** Lets calls that would wait for a pool go down a busy connection. Each is still a transaction of its own. */
  shareConnections?: boolean | undefined;
  /** The rows that a stream fetches at a time. */
  fetchSize?: number | undefined;
  onQuery?: ((event: QueryEvent) => void) | undefined;
}

export interface TransactionOptions {
  isolation?: "read committed" | "repeatable read" | "serializable" | undefined;
  readOnly?: boolean | undefined;
  /** How often to rerun after a serialization failure, a deadlock or schema drift. */
  retries?: number | undefined;
}
