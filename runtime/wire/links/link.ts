import { SqlmapError } from "../../errors.js";
import type { Parameter, Statement } from "../../statement.js";
import { type DriverError, fromDriver } from "../driver-error.js";
import { PreparedStatements } from "../prepared.js";
import type { Reply } from "../reply.js";
import type { Watch } from "../watch.js";
import type { PgClient, SettingChange } from "./drivers.js";

export interface Request {
  readonly statement: Statement;
  readonly parameters: readonly Parameter[];
  readonly prepare: boolean;
  readonly watch?: Watch | undefined;
}

export const IN_FAILED_TRANSACTION = "25P02";

/** One physical connection, by one of the driver paths. It serves one caller at a time. */
export abstract class Link {
  /** As of the last statement's end. */
  inTransaction = false;
  /** How many of sqlmap's transactions and savepoints are open. */
  depth = 0;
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

  protected noteError(error: DriverError, reply: Reply): void {
    if (error.code !== IN_FAILED_TRANSACTION) this.lastError = error;
    reply.fail(fromDriver(error));
  }
}

export type PgLink = Link & { readonly client: PgClient };
