import { SqlmapError } from "../errors.js";
import type { Parameter, Statement } from "../statement.js";
import { type DriverError, fromDriver } from "./driver-error.js";
import { distrustAll, PreparedStatements } from "./prepared-statements.js";
import type { Reply } from "./reply.js";
import type { Watch } from "./cancellation.js";
import type { PgClient, SettingChange } from "./drivers/types.js";

export interface Request {
  readonly statement: Statement;
  readonly parameters: readonly Parameter[];
  readonly prepare: boolean;
  readonly watch?: Watch | undefined;
}

export const IN_FAILED_TRANSACTION = "25P02";

/** One physical connection, by one of the driver paths. It serves one caller at a time. */
export abstract class Link {
  /** As of the last statement's end, the application's own included. */
  inTransaction = false;
  /** How many of sqlmap's transactions and savepoints are open. */
  depth = 0;
  /** Counts the transactions that pg has seen end, other than sqlmap's own. */
  endings = 0;
  /** `endings` as of the holder's call. Unknown while the application's earlier queries are still under way. */
  since: number | undefined;
  /** It must not go back to a pool. */
  broken = false;
  /** The last error of the server that was not the mere echo of an earlier one. */
  lastError: DriverError | undefined;
  /** pg's `stream` option, which a cancel request needs too. */
  streamFactory: unknown;
  protected readonly prepared = new PreparedStatements();
  #encoding = "UTF8";

  /** PGlite has none. */
  readonly client: PgClient | undefined;

  constructor(client?: PgClient) {
    this.client = client;
    client?.connection?.on("parameterStatus", ({ parameterName, parameterValue }: SettingChange) => {
      if (parameterName === "client_encoding") this.#encoding = parameterValue;
      // A statement's first result is text, so a style that is not ISO is refused on every path alike.
      if (parameterName === "DateStyle") distrustAll();
    });
    // Ahead of pg's listener, which starts the next query.
    client?.connection?.prependListener("readyForQuery", ({ status }: { status: string }) => {
      if (this.inTransaction && status === "I") this.endings++;
      this.inTransaction = status !== "I";
    });
  }

  /** Resolves when the connection is free again. An error of the statement is left in the reply. */
  abstract run(request: Request, reply: Reply): Promise<void>;

  /** Cuts the connection, which makes the server roll back. */
  destroy(): void {
    const { client } = this;
    this.broken = true;
    if (client?.connection) client.connection.stream.destroy();
    else void client?.end();
  }

  checkEncoding(): void {
    if (this.#encoding === "UTF8") return;
    throw new SqlmapError(`client_encoding is ${this.#encoding}, and must be UTF8.`);
  }

  /**
   * The application's ROLLBACK can pass a call that is waiting for its turn, which would then commit by itself.
   * Call it just before sending. It fails the reply and returns true if that has happened.
   */
  protected isOvertaken(reply: Reply): boolean {
    if ((this.since ??= this.endings) >= this.endings) return false;
    reply.fail(new SqlmapError("its transaction has ended."));
    return true;
  }

  protected noteError(error: DriverError, reply: Reply): void {
    if (error.code !== IN_FAILED_TRANSACTION) this.lastError = error;
    reply.fail(fromDriver(error));
  }
}

export type PgLink = Link & { readonly client: PgClient };
