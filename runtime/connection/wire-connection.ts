import { Connection, type Request, SESSION_FACTS } from "./connection.js";
import { sizeOf, type Prepared } from "./prepared-statements.js";
import { SYNC, writeClose, writeOnce, writePrepare, writeRun } from "./protocol/frontend.js";
import { Writer } from "./protocol/writer.js";
import { Reply, ValueReply } from "./reply.js";
import { hasBuiltTypes } from "./result-columns.js";
import { infoOf } from "./statement-info.js";

/** Writes a long request in pieces. `write` resolves when there is room for more. It never rejects. */
export type PieceWriter = (write: (bytes: Buffer) => Promise<void>) => Promise<void>;

/**
 * Messages that end in one Sync, and the reply that takes the answer up to its ReadyForQuery. `isLast` marks the one that
 * runs the statement: inside a transaction nothing is retried, so the next request may be sent right behind it.
 */
export type RoundTrip = readonly [output: Buffer | PieceWriter, reply: Reply, isLast?: boolean];

/** Asked for its next round trip only when the last one has been answered. */
export type RoundTrips = Iterator<RoundTrip, void>;

/** A connection on which sqlmap speaks the wire protocol itself: pg's socket, or PGlite. */
export abstract class WireConnection extends Connection {
  /** Makes the round trips with no other query between them. */
  abstract exchange(request: Request, reply: Reply, roundTrips: RoundTrips): Promise<void>;

  run(request: Request, reply: Reply): Promise<void> {
    return this.exchange(request, reply, this.#roundTrips(request, reply));
  }

  /** An exchange of one round trip, whose messages the caller has written. */
  sendMessages(request: Request, output: RoundTrip[0], reply: Reply): Promise<void> {
    return this.exchange(request, reply, [[output, reply] as const].values());
  }

  /** Usually there is just one: Bind, Execute and Sync of a statement that is prepared already. */
  *#roundTrips(request: Request, reply: Reply): Generator<RoundTrip, void> {
    const { statement, parameters } = request;
    const info = infoOf(statement);
    let keep = this.isWorthPreparing(request);
    if (keep && this.isDirect === undefined) yield* this.#askAboutSession(reply);
    keep &&= request.prepare ?? this.isDirect === true;

    let prepared = keep ? this.prepared.find(info.name) : undefined;
    if (prepared && this.mustParseAnew(prepared, parameters)) [keep, prepared] = [false, undefined];
    if (info.hasReturning && !(prepared && this.isDirect) && !reply.failed) yield* this.#checkColumns(request, reply);
    if (reply.failed) return;

    if (prepared) {
      yield [this.#runPrepared(request, prepared, reply), reply, true];
      if (reply.failed && this.shouldPrepareAgain(request, reply)) yield* this.#roundTrips(request, reply);
      return;
    }
    // Parse and Execute share a round trip, since a pooler may give the next one to another server.
    const writer = new Writer();
    const template = keep ? info.named : info.unnamed;
    if (keep)
      for (const name of this.prepared.reserve(info.name, sizeOf(statement.sql, parameters))) writeClose(writer, name);
    reply.isBinary = template.isBinary;
    writePrepare(writer, keep ? info.name : "", statement.sql);
    yield [writeRun(writer, template, parameters).raw(SYNC).finish(), reply, true];
    if (!keep || reply.failed) return;
    const { fields = [], parameterTypes } = reply;
    // PGlite does not report a change of DateStyle, and only text would show one, so its results stay text.
    const allowsBinary = !!this.client && hasBuiltTypes(statement, fields);
    this.prepared.confirm(info.name, { fields, parameterTypes, allowsBinary });
  }

  #runPrepared({ statement, parameters }: Request, prepared: Prepared, reply: Reply): Buffer {
    const info = infoOf(statement);
    // Behind a pooler, another client may have prepared this name after a migration, so the server must say the types.
    const describe = !this.isDirect;
    const template = prepared.allowsBinary && !describe ? info.binary : info.named;
    reply.isBinary = template.isBinary;
    if (!describe) reply.preparedFields = prepared.fields;
    return writeRun(new Writer(), template, parameters, describe).raw(SYNC).finish();
  }

  *#askAboutSession(reply: Reply): Generator<RoundTrip, void> {
    const facts = new ValueReply();
    yield [writeOnce(SESSION_FACTS).raw(SYNC).finish(), facts];
    if (facts.failed) reply.fail(facts.error);
    else this.noteSession(facts.value ?? "");
  }

  /** Describes a statement without running it, so that a write whose result could not be read does not happen. */
  *#checkColumns({ statement }: Request, reply: Reply): Generator<RoundTrip, void> {
    const described = new Reply(JSON, statement.columns);
    yield [writePrepare(new Writer(), "", statement.sql).raw(SYNC).finish(), described];
    if (described.failed) reply.fail(described.error);
  }
}

/** Not `instanceof`, because another copy of sqlmap may have made the connection. */
export function isWire(connection: Connection): connection is WireConnection {
  return "exchange" in connection;
}
