import { AsyncResource } from "node:async_hooks";
import type { Request } from "../connection.js";
import { messageEnd, READY_FOR_QUERY, readMessage, statusOf } from "../protocol/backend.js";
import { SYNC, writeBegin } from "../protocol/frontend.js";
import type { Reply } from "../reply.js";
import { WireConnection, type RoundTrips } from "../wire-connection.js";
import { cancelStatement } from "./cancel-request.js";
import { type Exchange, finish, submittable } from "./exchange.js";
import { isPgsOwn } from "./is-pgs-own.js";
import { readSocket, type PgParser } from "./socket-reader.js";
import type { PgClient } from "./types.js";

/**
 * Waits in pg's queue like any query. When its turn comes, it writes and reads the socket itself. Requests that may
 * overlap share one turn: pg sees only the last ReadyForQuery.
 */
export class SocketConnection extends WireConnection {
  declare readonly client: PgClient;
  #parseInPg: PgParser | undefined;
  /** Those whose answers are due, in order. */
  readonly #sent: Exchange[] = [];
  /** Those that wait to share the turn of a request that may overlap. Undefined while there is no such turn. */
  #following: Exchange[] | undefined;

  /** A tracer's wrapper, or pg's `query_timeout`, needs each statement to go through `client.query`. */
  override canPipeline(): boolean {
    const { query, connectionParameters } = this.client;
    return isPgsOwn(query, "_pulseQueryQueue") && !connectionParameters?.query_timeout;
  }

  exchange(request: Request, reply: Reply, roundTrips: RoundTrips): Promise<void> {
    return new Promise((resolve) => {
      const { cancellation, mayOverlap } = request;
      cancellation?.throwIfCancelled();
      const context = new AsyncResource("sqlmap");
      const exchange: Exchange = {
        request,
        reply,
        roundTrips,
        context,
        resolve,
        receiver: reply,
        allowsNext: false,
        isSettled: false,
        stopCancelling: undefined,
      };
      if (cancellation) cancellation.onCancel = () => this.#cancel(exchange);
      if (!mayOverlap || !this.#following) return this.#enqueue(exchange);
      this.#following.push(exchange);
      if (this.#sent.length > 0) this.#sendFollowing();
    });
  }

  #enqueue(exchange: Exchange, following: Exchange[] = []): void {
    if (exchange.request.mayOverlap) this.#following = following;
    const end = (error: unknown, isLost: boolean): void => {
      if (isLost) this.#lose(error as Error);
      if (!exchange.isSettled) this.#abandon(exchange, error as Error);
      finish(exchange);
    };
    void this.client.query(submittable(exchange, () => this.#start(exchange), end));
  }

  /** pg has no other query under way. */
  #start(exchange: Exchange): void {
    const socket = this.client.connection!;
    this.#parseInPg ??= readSocket(
      socket,
      (bytes, start, end) => this.#receive(bytes, start, end),
      (error) => this.#sent.length > 0 && (this.noteError(error, this.#sent[0]!.receiver), true),
    );
    if (this.#sendFirst(exchange)) return this.#sendFollowing();
    // There is nothing to send, but pg goes on to its next query only after a ReadyForQuery.
    this.#sent.push(exchange);
    socket.stream.write(SYNC);
  }

  #sendFirst(exchange: Exchange): boolean {
    exchange.isSettled ||= !this.maySend(exchange.request, exchange.reply) || !this.#sendNext(exchange);
    return !exchange.isSettled;
  }

  /** The application's own queries go first, so that they keep their order and are not kept waiting. */
  #sendFollowing(): void {
    const { client } = this;
    while (
      this.#following?.length &&
      this.#sent.at(-1)?.allowsNext !== false &&
      !(client._queryQueue ?? client.queryQueue)?.length
    ) {
      const exchange = this.#following.shift()!;
      if (!this.#sendFirst(exchange)) finish(exchange);
    }
  }

  /** False if the exchange has no further round trip. */
  #sendNext(exchange: Exchange): boolean {
    const { request, reply, roundTrips, context } = exchange;
    const { transaction } = this;
    const { stream } = this.client.connection!;
    try {
      const { value: roundTrip } = roundTrips.next();
      if (!roundTrip) return false;
      request.cancellation?.throwIfCancelled();
      const [output, receiver, isLast = false] = roundTrip;
      const begin = transaction.deferredBegin;
      // Outside a transaction, order does not matter. In one, no statement may be sent before its BEGIN is accepted.
      exchange.allowsNext =
        request.mayOverlap === true && this.isDirect === true && !begin && (isLast || !transaction.isOpen);
      exchange.receiver = receiver;
      this.#sent.push(exchange);
      if ((begin || request.mayOverlap) && stream.writableCorked === 0) {
        // One system call for all that is written in this turn of the event loop.
        stream.cork();
        process.nextTick(() => stream.uncork());
      }
      // With no Sync between them, the server skips the statement if it refuses the BEGIN.
      if (begin) stream.write(writeBegin(begin));
      [receiver.awaitsBegin, transaction.deferredBegin] = [!!begin, undefined];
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
    for (let exchange; start < end && (exchange = this.#sent[0]);) {
      start = exchange.context.runInAsyncScope(readMessages, null, exchange.receiver, bytes, start, end);
      if (start === end) return;
      const next = messageEnd(bytes, start);
      if (bytes[start] === READY_FOR_QUERY) this.#onReady(exchange, bytes, start, next);
      else this.#parseInPg!(bytes.subarray(start, next));
      start = next;
    }
    if (start < end) this.#parseInPg!(bytes.subarray(start, end));
  }

  #onReady(exchange: Exchange, bytes: Buffer, start: number, end: number): void {
    const { reply, receiver, stopCancelling } = exchange;
    this.#sent.shift();
    this.transaction.update(statusOf(bytes, start));
    this.isBroken = false;
    if (receiver.awaitsBegin)
      reply.fail((this.transaction.refusal = Object.assign(this.lastError!, { statement: "transaction" })));
    exchange.isSettled ||= receiver.awaitsBegin || !this.#sendNext(exchange);
    this.#sendFollowing();
    if (this.#sent.length > 0) return exchange.isSettled ? finish(exchange) : undefined;

    const following = this.#following;
    const message = bytes.subarray(start, end);
    // pg sends its next query on seeing this message, so it is held back while a cancel request could hit that query.
    if (stopCancelling) return void stopCancelling().then(() => this.#parseInPg!(message));
    if (exchange.request.mayOverlap) this.#following = undefined;
    finish(exchange);
    this.#parseInPg!(message);
    if (exchange.request.mayOverlap && following?.length) this.#enqueue(following.shift()!, following);
  }

  #cancel(exchange: Exchange): void {
    if (exchange.isSettled) return;
    if (this.#sent.includes(exchange)) return void (exchange.stopCancelling = cancelStatement(this));
    exchange.reply.fail(exchange.request.cancellation!.reason);
    exchange.isSettled = true;
    finish(exchange);
  }

  #lose(error: Error): void {
    this.isBroken = true;
    for (const exchange of [...this.#sent, ...(this.#following ?? [])]) {
      void exchange.stopCancelling?.();
      if (!exchange.isSettled) this.#abandon(exchange, error);
      finish(exchange);
    }
    this.#following = undefined;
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
