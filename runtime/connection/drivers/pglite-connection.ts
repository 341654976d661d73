import pg from "pg";
import { HEADER_LENGTH, messageEnd, READY_FOR_QUERY, readMessage } from "../protocol/backend.js";
import type { Reply } from "../reply.js";
import type { Watch } from "../cancellation.js";
import { ByteLink } from "../wire-connection.js";
import type { Pglite } from "./types.js";

/** The transaction status in ReadyForQuery, outside a transaction. */
const IDLE = 73;

/** PGlite runs on the caller's thread, so it takes a whole request at once and cannot be interrupted. */
export class PgliteLink extends ByteLink {
  readonly #db: Pglite;

  constructor(db: Pglite) {
    super();
    this.#db = db;
  }

  async exchange(_sql: string, request: Buffer, reply: Reply, watch: Watch | undefined): Promise<void> {
    watch?.throwIfFired();
    await this.#db._runExclusiveQuery(async () => {
      // This entry point, unlike the raw ones, lets PGlite deliver notifications.
      const { data, messages } = await this.#db.execProtocol(request, { syncToFs: false, throwOnError: false });
      this.#read(Buffer.from(data.buffer, data.byteOffset, data.length), reply);
      const error = messages.find((message) => message instanceof Error);
      if (error) this.noteError(Object.assign(new pg.DatabaseError(error.message, 0, "error"), error), reply);
      if (!this.inTransaction) await this.#db.syncToFs();
    });
  }

  #read(bytes: Buffer, reply: Reply): void {
    for (let start = 0, end; start < bytes.length; start = end) {
      readMessage(reply, bytes, start, (end = messageEnd(bytes, start)));
      if (bytes[start] === READY_FOR_QUERY) this.inTransaction = bytes[start + HEADER_LENGTH] !== IDLE;
    }
  }
}
