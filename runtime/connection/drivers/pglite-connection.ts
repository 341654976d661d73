import pg from "pg";
import { SqlmapError } from "../../errors.js";
import type { Request } from "../connection.js";
import { messageEnd, READY_FOR_QUERY, readMessage, statusOf } from "../protocol/backend.js";
import type { Reply } from "../reply.js";
import { WireConnection, type PieceWriter, type RoundTrips } from "../wire-connection.js";
import type { Pglite } from "./types.js";

/** PGlite runs on the caller's thread, so it takes a whole round trip at once and cannot be interrupted. */
export class PgliteConnection extends WireConnection {
  readonly #db: Pglite;

  constructor(db: Pglite) {
    super();
    this.#db = db;
    this.isDirect = true;
  }

  exchange({ cancellation }: Request, _reply: Reply, roundTrips: RoundTrips): Promise<void> {
    return this.#db._runExclusiveQuery(async () => {
      for (let roundTrip; (roundTrip = roundTrips.next().value);) {
        const [output, reply] = roundTrip;
        const bytes = typeof output === "function" ? await joinPieces(output) : output;
        cancellation?.throwIfCancelled();
        await this.#send(bytes, reply);
      }
      if (!this.transaction.isOpen) await this.#db.syncToFs();
    });
  }

  async #send(output: Buffer, reply: Reply): Promise<void> {
    // This entry point, unlike the raw ones, lets PGlite deliver notifications.
    const { data, messages } = await this.#db.execProtocol(output, { syncToFs: false, throwOnError: false });
    const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
    let isWhole = false;
    for (let start = 0, end; start < bytes.length && (end = messageEnd(bytes, start)) <= bytes.length; start = end) {
      readMessage(reply, bytes, start, end);
      if (bytes[start] !== READY_FOR_QUERY) continue;
      this.transaction.update(statusOf(bytes, start));
      isWhole = true;
    }
    const error = messages.find((message) => message instanceof Error);
    if (error) this.noteError(Object.assign(new pg.DatabaseError(error.message, 0, "error"), error), reply);
    if (!isWhole) reply.fail(new SqlmapError("got only part of PGlite's answer. Use PGlite 0.4 or later."));
  }
}

async function joinPieces(writePieces: PieceWriter): Promise<Buffer> {
  const pieces: Buffer[] = [];
  await writePieces(async (bytes) => void pieces.push(bytes));
  return Buffer.concat(pieces);
}
