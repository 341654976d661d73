import type { AsyncResource } from "node:async_hooks";
import type { Request } from "../connection.js";
import type { Reply } from "../reply.js";
import type { RoundTrips } from "../wire-connection.js";
import type { StopCancelling } from "./cancel-request.js";

/** One request on pg's socket, from its call to its answer. */
export interface Exchange {
  readonly request: Request;
  readonly reply: Reply;
  readonly roundTrips: RoundTrips;
  /** The caller's asynchronous context, in which its constructors, codecs and reducers must run. */
  readonly context: AsyncResource;
  /** Undefined once `finish` has called it. */
  resolve: (() => void) | undefined;
  /** Takes the answer to the round trip that is under way. */
  receiver: Reply;
  /** Another request may be sent before that answer has come. */
  allowsNext: boolean;
  /** The reply is final: nothing more is sent for it, and a later loss of the connection does not change it. */
  isSettled: boolean;
  stopCancelling: StopCancelling | undefined;
}

/** Lets the caller go on. Node takes a slow path for a promise that is resolved twice, and reports it to the process. */
export function finish(exchange: Exchange): void {
  exchange.resolve?.();
  exchange.resolve = undefined;
}

/** What pg's queue takes in a query's place. */
export function submittable(
  { request, reply }: Exchange,
  submit: () => void,
  end: (error: unknown, isLost: boolean) => void,
): object {
  let isLost = false;
  // Tracers copy this object and wrap its callback, so pg's calls must end through `this.callback`.
  return {
    text: request.statement.sql,
    submit,
    // pg's `query_timeout` calls it directly, and pg then goes on waiting for the answer.
    callback: (error: unknown) => end(error, isLost),
    handleError(this: { callback(error: Error): void }, error: Error) {
      isLost = true;
      this.callback(error);
    },
    handleReadyForQuery(this: { callback(error: unknown, result: object): void }) {
      this.callback(reply.error, { rowCount: reply.rowCount, rows: [] });
    },
  };
}
