import { SchemaDriftError, SqlmapError } from "../errors.js";
import type { Parameter, Statement } from "../statement.js";
import type { Cancellation } from "./cancellation.js";
import { fromDriver, isDriverError, type DriverError } from "./driver-error.js";
import type { PgClient, SettingChange } from "./drivers/types.js";
import { hasCustomTypes, outgrows } from "./outdated-types.js";
import { invalidateEverywhere, MAX_SIZE, type Prepared, PreparedStatements, sizeOf } from "./prepared-statements.js";
import type { Reply } from "./reply.js";
import { infoOf } from "./statement-info.js";
import { TransactionState, type TransactionMark } from "./transaction-state.js";

export interface Request {
  readonly statement: Statement;
  readonly parameters: readonly Parameter[];
  /** Undefined leaves it to the connection, which prepares statements unless it finds a pooler. */
  readonly prepare: boolean | undefined;
  /** The request is refused unsent if the transaction that it was made in has ended. */
  readonly mark: TransactionMark;
  readonly cancellation: Cancellation | undefined;
  /** It may be sent while others that may are still under way. The connection keeps their order. */
  readonly mayOverlap?: boolean;
}

export const IN_FAILED_TRANSACTION = "25P02";

/** Asked once on each connection, for `noteSession`. */
export const SESSION_FACTS = "select pg_catalog.pg_backend_pid() || ' ' || pg_catalog.current_setting('TimeZone')";

const UTC = /^(Etc\/)?(UTC|GMT)$/;

/** The classes of SQLSTATE that an outdated statement can cause. A timeout or a deadlock would only come again. */
const MAY_BE_STALE = /^(0A|22|26|42|XX)/;
/** The statement is gone; or its parameters' types no longer fit a column or an operator. */
const LOST = "26000";
const WRONG_TYPES = /^(42804|42883)$/;

/** One connection to the server, through one of the drivers. It owns all state that outlives a call. */
export abstract class Connection {
  readonly transaction = new TransactionState();
  /** PGlite has none. */
  readonly client: PgClient | undefined;
  /** It is lost, or still owes an answer that nobody waits for, so it must not go back to a pool. */
  isBroken = false;
  /** The server's last error, other than those that only say that the transaction has failed. */
  lastError: DriverError | undefined;
  /** pg's `stream` option, which a cancel request needs too. Only a pool keeps it. */
  streamFactory: unknown;
  /** Whether one server process serves it for life, unlike behind a pooler. Unknown until it has been asked. */
  protected isDirect: boolean | undefined;
  protected readonly prepared = new PreparedStatements();
  #encoding = "UTF8";
  #isInUtc = false;
  #lostBecause: DriverError | undefined;

  constructor(client?: PgClient) {
    this.client = client;
    client?.on("error", (error: DriverError) => {
      this.isBroken = true;
      this.#lostBecause ??= error;
    });
    client?.connection?.on("parameterStatus", ({ parameterName: name, parameterValue: value }: SettingChange) => {
      if (name === "client_encoding") this.#encoding = value;
      if (name === "TimeZone") this.#isInUtc = UTC.test(value);
      if (name === "search_path") this.prepared.invalidate();
      // A statement's first result comes as text, so preparing anew refuses a style that is not ISO on every driver.
      if (name === "DateStyle") this.prepared.invalidate();
    });
    // Ahead of pg's listener, which starts the next query.
    client?.connection?.prependListener("readyForQuery", ({ status }: { status: string }) =>
      this.transaction.update(status),
    );
  }

  /** Resolves when the connection is free again. An error of the statement is left in the reply. */
  abstract run(request: Request, reply: Reply): Promise<void>;

  /** Whether requests may overlap on it, and a BEGIN may travel with a statement. */
  canPipeline(): boolean {
    return false;
  }

  /** Cuts the connection, which makes the server roll back. */
  destroy(): void {
    const { client } = this;
    this.isBroken = true;
    if (client?.connection) client.connection.stream.destroy();
    else void client?.end();
  }

  checkEncoding(): void {
    if (this.#encoding !== "UTF8") throw new SqlmapError(`client_encoding is ${this.#encoding}, and must be UTF8.`);
  }

  /**
   * Call it just before sending. The application's ROLLBACK can pass a call that is waiting for the connection, and
   * that call would then commit by itself. If so, this fails the reply and returns false.
   */
  protected maySend({ mark }: Request, reply: Reply): boolean {
    const { refusal } = this.transaction;
    if (!refusal && !this.transaction.hasEndedSince(mark)) return true;
    reply.fail(refusal ?? new SqlmapError("its transaction has ended."));
    return false;
  }

  /** Whether a request is one to prepare, if the connection turns out to allow it. */
  protected isWorthPreparing({ statement, parameters, prepare }: Request): boolean {
    const { isPlanned, setsSearchPath } = infoOf(statement);
    if (setsSearchPath) this.prepared.invalidate();
    return prepare !== false && isPlanned && sizeOf(statement.sql, parameters) <= MAX_SIZE;
  }

  /** A pooler makes up the process id that it gives its client, since the client has no server process of its own. */
  protected noteSession(facts: string): void {
    const [pid, zone] = facts.split(" ");
    this.isDirect = pid === String(this.client!.processID);
    this.#isInUtc = UTC.test(zone!);
  }

  /** Whether a call must do without its prepared statement, whose types may be out of date. */
  protected mustParseAnew(prepared: Prepared, parameters: readonly Parameter[]): boolean {
    // After a switch of `search_path` the server would refuse the old types, which aborts the transaction.
    if (this.transaction.isOpen && hasCustomTypes(prepared)) return true;
    return prepared.parameterTypes.some((typeId, index) => outgrows(typeId, parameters[index] ?? null, this.#isInUtc));
  }

  /**
   * Call it when a statement that was prepared earlier has failed. Returns true, with the reply cleared, if it should
   * be prepared anew and sent again. That is only ever so before BindComplete, when the server has executed nothing.
   */
  protected shouldPrepareAgain({ statement, parameters }: Request, reply: Reply): boolean {
    const { error } = reply;
    if (reply.isBound || !isDriverError(error) || !MAY_BE_STALE.test(error.code ?? "")) return false;
    const { code = "", routine } = error;
    const isStale =
      code === LOST || routine === "RevalidateCachedQuery" || (parameters.length > 0 && WRONG_TYPES.test(code));
    if (isStale) invalidateEverywhere();
    else this.prepared.invalidate(infoOf(statement).name);
    // An error has aborted a transaction, so only its owner can try again.
    const canGoOn = !this.transaction.isOpen && !this.isBroken;
    const problem = "its prepared statement is out of date, or lost. Run it again, or give its transaction retries.";
    if (canGoOn) reply.reset();
    else if (isStale) reply.error = new SchemaDriftError(problem, { cause: error });
    return canGoOn;
  }

  protected noteError(error: DriverError, reply: Reply): void {
    const reason = this.#lostBecause;
    // Of a connection that the server closed between two statements, pg says only that it is not queryable.
    if (reason?.code && !error.code) Object.assign(error, { code: reason.code, cause: reason });
    if (error.code !== IN_FAILED_TRANSACTION) this.lastError = error;
    reply.fail(fromDriver(error));
  }
}

export type ClientConnection = Connection & { readonly client: PgClient };
