// When look-ups outnumber a pool's connections, most of their time goes on waiting and on system calls. So waiting calls
// of one quick, plain SELECT share a round trip, spread evenly over as many convoys as the pool has connections.
import pg from "pg";
import type { Link, Request } from "../connection/connection.js";
import { SocketLink } from "../connection/drivers/socket-connection.js";
import { Reply } from "../connection/reply.js";

/** A convoy is as slow as all its calls together, so a statement whose last trip took longer than this goes alone. */
const QUICK_MS = 25;
const MAX_FOLLOWERS = 31;

interface Follower {
  readonly request: Request;
  readonly reply: Reply;
  /** With false, the call has not been served, and must take a connection of its own. */
  settle(served: boolean): void;
}

/** The convoys of one statement that are waiting for a connection of one pool. */
export interface Lane {
  readonly forming: Convoy[];
  readonly width: number;
  quick?: boolean;
}

/** Joins a convoy, if the statement already has enough of them to fill the pool. */
export function follow<T>(
  { forming, width, quick }: Lane,
  request: Request,
  newReply: () => Reply<T>,
): Promise<Reply<T> | false> | undefined {
  if (!quick || forming.length < width) return undefined;
  const { followers } = forming.slice(-width).reduce((a, b) => (b.followers.length < a.followers.length ? b : a));
  if (followers.length >= MAX_FOLLOWERS) return undefined;
  const reply = newReply();
  return new Promise((resolve) => followers.push({ request, reply, settle: (served) => resolve(served && reply) }));
}

/** A call that is waiting for a connection, and those that have joined it. */
export class Convoy {
  readonly followers: Follower[] = [];
  readonly #lane: Lane;
  #departed: number | undefined;

  constructor(lane: Lane) {
    this.#lane = lane;
    lane.forming.push(this);
  }

  run(link: Link, request: Request, reply: Reply): Promise<void> {
    this.#depart();
    const { followers } = this;
    // A wrapper round `query` may act for the caller that it finds itself in, such as by setting a tenant.
    const alone = followers.length === 0 || link.client?.query !== (pg.Client.prototype.query as unknown);
    if (alone || !(link instanceof SocketLink)) return link.run(request, reply);
    const calls = [{ request, reply }, ...followers];
    const shared = new SharedReply(calls.map((call) => call.reply));
    return (link.runTogether(calls, shared) ?? link.run(request, reply)).then(() => {
      if (!shared.failed) return;
      // After an error of the server, the followers that have no answer run alone, where an error is surely their own.
      for (const call of link.broken ? calls : [{ reply }]) if (!call.reply.tag) call.reply.fail(shared.error);
    });
  }

  /** Call it however the leader has fared. */
  end(): void {
    this.#depart();
    this.#lane.quick = performance.now() - this.#departed! < QUICK_MS;
    for (const { reply, settle } of this.followers) settle(reply.failed || reply.tag !== "");
  }

  #depart(): void {
    const { forming } = this.#lane;
    if (this.#departed === undefined) forming.splice(forming.indexOf(this), 1);
    this.#departed ??= performance.now();
  }
}

/** Deals one answer out to the replies of its calls, in order. */
class SharedReply extends Reply {
  readonly #replies: Reply[];

  constructor(replies: Reply[]) {
    super(JSON);
    this.#replies = replies;
  }

  override addRow(bytes: Buffer, offset: number): void {
    this.#replies[0]!.addRow(bytes, offset);
  }

  override complete(tag: string, rowCount: number): void {
    this.#replies.shift()!.complete(tag, rowCount);
  }
}
