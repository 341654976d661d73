// The parts of pg and PGlite that sqlmap uses. They are spelled out so that users need neither's type declarations.
import type { EventEmitter } from "node:events";
import type { Duplex } from "node:stream";

/** pg calls it a Connection: the socket, with the parser that reads it. */
export interface PgSocket extends EventEmitter {
  readonly stream: Duplex;
  readonly parsedStatements?: Record<string, string>;
  connect(portOrPath: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processId: number, secretKey: number): void;
  close(target: { type: "S"; name: string }): void;
}

export interface PgResult {
  readonly command: string | null;
  readonly rowCount: number | null;
  readonly fields: readonly { name: string; dataTypeID: number; format?: string }[];
  readonly rows: readonly (string | null)[][];
}

export interface PgClient extends EventEmitter {
  readonly host: string;
  readonly port: number;
  readonly ssl: unknown;
  readonly sslNegotiation?: string;
  readonly processID: number;
  readonly secretKey: number;
  readonly pipeline?: boolean;
  /** False while any query is under way. */
  readonly readyForQuery?: boolean;
  /** The queries that wait, under the name that newer and older versions have. */
  readonly _queryQueue?: readonly unknown[];
  readonly queryQueue?: readonly unknown[];
  readonly connectionParameters?: { readonly query_timeout?: unknown };
  /** pg-native has `native` in its place. */
  readonly connection?: PgSocket;
  readonly native?: { _types: unknown; cancel(done: () => void): void };
  query(config: object | string): Promise<PgResult>;
  getTransactionStatus?(): string | null;
  end(): Promise<void>;
  release?(destroy: boolean): void;
}

export interface PgPool extends EventEmitter {
  readonly options?: { readonly max?: number; readonly stream?: unknown };
  readonly waitingCount: number;
  readonly totalCount: number;
  readonly idleCount: number;
  connect(done: (error: Error | undefined, client: PgClient) => void): void;
}

export interface Pglite {
  _checkReady(): Promise<void>;
  _runExclusiveTransaction(work: () => Promise<void>): Promise<void>;
  _runExclusiveQuery(work: () => Promise<void>): Promise<void>;
  execProtocol(
    message: Uint8Array,
    options: { syncToFs: boolean; throwOnError: boolean },
  ): Promise<{ data: Uint8Array; messages: readonly { name: string }[] }>;
  syncToFs(): Promise<void>;
}

/** A ParameterStatus message, as pg parses it. */
export interface SettingChange {
  readonly parameterName: string;
  readonly parameterValue: string;
}
