import { AsyncResource } from "node:async_hooks";
import type { Request } from "../connection.js";
import { messageEnd, READY_FOR_QUERY, readMessage, statusOf } from "../protocol/backend.js";
import { SYNC } from "../protocol/frontend.js";
import type { Reply } from "../reply.js";
import { WireConnection, type RoundTrips } from "../wire-connection.js";
import { cancelStatement, type StopCancelling } from "./cancel-request.js";
import { readSocket, type PgParser } from "./socket-reader.js";
import type { PgClient } from "./types.js";

/** One request, from the moment that it joins pg's queue. */
interface Exchange {
  readonly request: Request;
  readonly reply: Reply;
  readonly roundTrips: RoundTrips;
  /** The caller's asynchronous context, in which its constructors, codecs and reducers must run. */
  readonly context: AsyncResource;
  /** Takes the answer to the round trip that is under way. */
  receiver: Reply;
  /** The reply is final: nothing more is sent for it, and a later loss of the connection does not change it. */
  isSettled: boolean;
  stopCancelling?: StopCancelling;
}

/** Waits in pg's queue like any query. When its turn comes, it writes and reads the socket itself. */
export class SocketConnection extends WireConnection {
  declare readonly client: PgClient;
  #parseInPg: PgParser | undefined;
  /** The exchange whose answer is arriving. */
  #active: Exchange | undefined;

  exchange(request: Request, reply: Reply, roundTrips: RoundTrips): Promise<void> {
    return new Promise((resolve) => {
      const { statement, cancellation } = request;
      cancellation?.throwIfCancelled();
      const context = new AsyncResource("sqlmap");
      const exchange: Exchange = { request, reply, roundTrips, context, receiver: reply, isSettled: false };
      if (cancellation) cancellation.onCancel = () => this.#cancel(exchange, resolve);
      const markBroken = (): void => void (this.isBroken = true);
      // Tracers copy this object and wrap its callback, so pg's calls must end through `this.callback`.
      void this.client.query({
        text: statement.sql,
        submit: () => this.#start(exchange),
        callback: (error?: unknown) => {
          // pg's `query_timeout` calls it directly, and pg then goes on waiting for the answer.
          if (!exchange.isSettled) this.#abandon(exchange, error as Error);
          resolve();
        },
        handleError(this: { callback(error: Error): void }, error: Error) {
          markBroken();
          void exchange.stopCancelling?.();
          this.callback(error);
        },
        handleReadyForQuery(this: { callback(error: unknown, result: object): void }) {
          this.callback(reply.error, { rowCount: reply.rowCount, rows: [] });
        },
      });
    });
  }

  /** pg has no other query under way. */
  #start(exchange: Exchange): void {
    const socket = this.client.connection!;
    this.#parseInPg ??= readSocket(
      socket,
      (bytes, start, end) => this.#receive(bytes, start, end),
      (error) => !!this.#active && (this.noteError(error, this.#active.receiver), true),
    );
    this.#active = exchange;
    if (!exchange.isSettled && this.maySend(exchange.request, exchange.reply) && this.#sendNext(exchange)) return;
    // There is nothing to send, but pg goes on to its next query only after a ReadyForQuery.
    exchange.isSettled = true;
    socket.stream.write(SYNC);
  }

  /** False if the exchange has no further round trip. */
  #sendNext(exchange: Exchange): boolean {
    const { request, reply, roundTrips, context } = exchange;
    const { stream } = this.client.connection!;
    try {
      const { value: roundTrip } = roundTrips.next();
      if (!roundTrip) return false;
      request.cancellation?.throwIfCancelled();
      const [output, receiver] = roundTrip;
      exchange.receiver = receiver;
      if (typeof output !== "function") stream.write(output);
      // Neon's socket takes a callback only as its third argument.
      else
        void context.runInAsyncScope(
          output,
          null,
          (bytes: Buffer) => new Promise<void>((done) => stream.write(bytes, "utf8", () => done())),
        );
      return true;
    } catch (error) {
      reply.fail(error);
      return false;
    }
  }

  #receive(bytes: Buffer, start: number, end: number): void {
    while (start < end && this.#active) {
      const exchange = this.#active;
      start = exchange.context.runInAsyncScope(readMessages, null, exchange.receiver, bytes, start, end);
      if (start === end) return;
      const message = bytes.subarray(start, (start = messageEnd(bytes, start)));
      if (message[0] === READY_FOR_QUERY) this.#onReady(exchange, message);
      else this.#parseInPg!(message);
    }
    if (start < end) this.#parseInPg!(bytes.subarray(start, end));
  }

  #onReady(exchange: Exchange, message: Buffer): void {
    this.transaction.update(statusOf(message, 0));
    this.isBroken = false;
    if (!exchange.isSettled && this.#sendNext(exchange)) return;
    exchange.isSettled = true;
    this.#active = undefined;
    // pg sends its next query on seeing this message, so it is held back while a cancel request could hit that query.
    if (exchange.stopCancelling) void exchange.stopCancelling().then(() => this.#parseInPg!(message));
    else this.#parseInPg!(message);
  }

  #cancel(exchange: Exchange, resolve: () => void): void {
    if (exchange.isSettled) return;
    if (exchange === this.#active) {
      exchange.stopCancelling = cancelStatement(this);
      return;
    }
    exchange.reply.fail(exchange.request.cancellation!.reason);
    exchange.isSettled = true;
    resolve();
  }

  /** The connection is lost, or pg has stopped waiting for the answer. */
  #abandon(exchange: Exchange, error: Error): void {
    const { reply, receiver } = exchange;
    exchange.isSettled = this.isBroken = true;
    if (receiver.failed) reply.fail(receiver.error);
    this.noteError(error, reply);
  }
}

/** Returns the start of the first message that the reply does not take, or `end`. */
function readMessages(reply: Reply, bytes: Buffer, start: number, end: number): number {
  for (let next; start < end && readMessage(reply, bytes, start, (next = messageEnd(bytes, start)));) start = next;
  return start;
}
