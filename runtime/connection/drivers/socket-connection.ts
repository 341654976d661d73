import type { Writable } from "node:stream";
import { planOf } from "../statement-info.js";
import { ERROR_RESPONSE, messageEnd, READY_FOR_QUERY, readMessage } from "../protocol/backend.js";
import { SYNC, writeRun } from "../protocol/frontend.js";
import { Writer } from "../protocol/writer.js";
import type { Reply } from "../reply.js";
import type { Watch } from "../cancellation.js";
import { ByteLink } from "../wire-connection.js";
import { type Cancellation, cancelStatement } from "./cancel-request.js";
import type { PgClient } from "./types.js";
import type { Request } from "../connection.js";
import { type PgParser, tap } from "./socket-reader.js";

/** A whole request, or a function that writes a long one piece by piece. */
type Output = Buffer | ((socket: Writable) => void);

/** What pg's queue sees. Its members are its own, so that it survives instrumentation that copies it. */
interface Submittable {
  readonly text: string;
  /** pg's `query_timeout` and tracers wrap it, so every exchange ends through it. */
  callback(error?: unknown, result?: object): void;
  submit(): void;
  handleError(error: Error): void;
  handleReadyForQuery(): void;
}

interface Exchange {
  readonly reply: Reply;
  query: Submittable;
  settled: boolean;
  cancellation?: Cancellation;
}

/** The byte path: takes its turn in pg's queue like any query, then writes and reads the socket itself. */
export class SocketLink extends ByteLink {
  declare readonly client: PgClient;
  #toPg: PgParser | undefined;
  /** The exchange whose answer is arriving. */
  #active: Exchange | undefined;
  #forwardingError = false;

  constructor(client: PgClient) {
    super(client);
    // After an error from the server pg forgets its query, and would not tell it that the connection then ended.
    client.on("error", (error: Error) => this.#lose(error));
    client.on("end", () => this.#lose(new Error("Connection terminated")));
  }

  exchange(sql: string, output: Output, reply: Reply, watch: Watch | undefined): Promise<void> {
    return new Promise((resolve) => {
      watch?.throwIfFired();
      const start = (query: Submittable): void => this.#start(exchange, query, output);
      const query: Submittable = {
        text: sql,
        callback: (error) => {
          if (exchange.settled) return;
          exchange.settled = true;
          if (error && !reply.failed) this.#abandon(error as Error, reply);
          resolve();
        },
        submit() {
          start(this);
        },
        handleError: (error) => {
          if (this.#forwardingError) return this.noteError(error, reply);
          this.#abandon(error, reply);
          finish(exchange);
        },
        handleReadyForQuery() {},
      };
      const exchange: Exchange = { reply, query, settled: false };
      if (watch) watch.onFire = () => this.#interrupt(exchange, watch.reason);
      void this.client.query(query);
    });
  }

  /** Sends calls of one prepared statement in one exchange. Undefined if they cannot all go that way. */
  runTogether(calls: readonly { request: Request; reply: Reply }[], shared: Reply): Promise<void> | undefined {
    const { statement } = calls[0]!.request;
    const plan = planOf(statement);
    const writer = new Writer();
    for (const { request, reply } of calls) {
      const template = this.reuse(plan, request, reply);
      if (!template) return undefined;
      writeRun(writer, template, request.parameters);
    }
    return this.exchange(statement.sql, writer.raw(SYNC).finish(), shared, undefined);
  }

  #start(exchange: Exchange, query: Submittable, output: Output): void {
    const connection = this.client.connection!;
    const { stream } = connection;
    this.#toPg ??= tap(connection, (bytes, start, end) => this.#route(bytes, start, end));
    this.#active = exchange;
    exchange.query = query;
    // One that was cancelled or overtaken while it waited only has to pass its turn on.
    if (exchange.settled || this.isOvertaken(exchange.reply)) stream.write(SYNC);
    else if (typeof output === "function") output(stream);
    else stream.write(output);
  }

  #route(bytes: Buffer, start: number, end: number): void {
    while (start < end && this.#active) {
      const next = messageEnd(bytes, start);
      const taken = readMessage(this.#active.reply, bytes, start, next);
      if (!taken) this.#handBack(this.#active, bytes.subarray(start, next));
      start = next;
    }
    if (start < end) this.#toPg!(bytes.subarray(start, end));
  }

  #handBack(exchange: Exchange, message: Buffer): void {
    if (message[0] !== READY_FOR_QUERY) {
      this.#forwardingError = message[0] === ERROR_RESPONSE;
      this.#toPg!(message);
      this.#forwardingError = false;
      return;
    }
    this.#active = undefined;
    this.broken = false;
    const ready = (): void => {
      finish(exchange);
      this.#toPg!(message);
    };
    // pg sends its next query on seeing this message, so it waits for any cancel request that could hit that query.
    if (exchange.cancellation) void exchange.cancellation().then(ready);
    else ready();
  }

  #interrupt(exchange: Exchange, reason: unknown): void {
    if (exchange.settled) return;
    if (exchange === this.#active) {
      exchange.cancellation = cancelStatement(this);
    } else {
      exchange.reply.fail(reason);
      finish(exchange);
    }
  }

  /** The answer will not come, or, after pg's `query_timeout`, is no longer waited for. */
  #abandon(error: Error, reply: Reply): void {
    this.broken = true;
    this.noteError(error, reply);
  }

  #lose(error: Error): void {
    const exchange = this.#active;
    this.broken = true;
    this.#active = undefined;
    // pg takes a second error from the server, such as a FATAL after an ERROR, for the end of the connection.
    this.#forwardingError = false;
    void exchange?.cancellation?.();
    exchange?.query.handleError(error);
  }
}

function finish({ query, reply, settled }: Exchange): void {
  if (!settled) query.callback(reply.error, { rowCount: reply.rowCount, rows: [] });
}
