import type { Cancellation } from "../../connection/cancellation.js";
import type { Request } from "../../connection/connection.js";
import { isDriverError } from "../../connection/driver-error.js";
import type { FallbackConnection } from "../../connection/drivers/fallback-connection.js";
import { SYNC, writePrepare, writeRun } from "../../connection/protocol/frontend.js";
import { Writer } from "../../connection/protocol/writer.js";
import { Reply } from "../../connection/reply.js";
import { infoOf } from "../../connection/statement-info.js";
import { isWire, type PieceWriter } from "../../connection/wire-connection.js";
import type { Statement } from "../../statement.js";
import type { Lease } from "../providers/provider.js";
import { checkReply, unprepared } from "../send.js";
import { blameItem, letEventLoopTurn, PIECE_BYTES } from "./item.js";
import type { Items } from "./zip.js";

/** How many items are under way at once in pg's pipeline mode. */
const PIPELINE_WINDOW = 256;

export class BatchReply<T> extends Reply<T> {
  /** The row count of each item, up to the first that failed. */
  readonly counts: number[] = [];

  override complete(tag: string, rowCount: number): void {
    super.complete(tag, rowCount);
    if (!this.failed) this.counts.push(rowCount);
  }
}

/** Call it in a transaction. The statement is parsed afresh, once for each run of items with one text, so it is never stale. */
export async function sendBatch<T>(
  lease: Lease,
  statement: Statement,
  items: Items,
  reply: BatchReply<T>,
  cancellation: Cancellation | undefined,
): Promise<void> {
  const { connection } = lease;
  const request = unprepared(lease, statement, cancellation);
  if (isWire(connection)) await connection.sendMessages(request, pipeline(request, items, reply), reply);
  else await sendThroughPg(connection as FallbackConnection, request, items, reply);
  cancellation?.throwIfCancelled();
  if (reply.failed && !connection.isBroken && isItemsFault(reply)) blameItem(reply.error, reply.counts.length);
  checkReply(lease, reply, items.length, cancellation);
}

/** False where the statement is at fault: the error has a place in the SQL, or the columns do not fit. */
function isItemsFault({ fields, error }: Reply): boolean {
  return fields !== undefined || (isDriverError(error) && error.position === undefined);
}

/** The answers are read while the items are written, so neither side's buffers can fill up and block the other. */
function pipeline({ statement, cancellation }: Request, items: Items, reply: Reply): PieceWriter {
  const { unnamed } = infoOf(statement);
  reply.isBinary = unnamed.isBinary;
  return async (write) => {
    let writer = new Writer();
    let parsed: string | undefined;
    try {
      for (const parameters of items) {
        const { sql = statement.sql } = parameters;
        if (sql !== parsed) writePrepare(writer, "", (parsed = sql));
        if (writeRun(writer, unnamed, parameters).length < PIECE_BYTES) continue;
        await write(writer.finish());
        await letEventLoopTurn();
        writer = new Writer(2 * PIECE_BYTES);
        if (reply.failed || cancellation?.isCancelled) break;
      }
    } catch (error) {
      reply.fail(error);
      writer = new Writer();
    }
    await write(writer.raw(SYNC).finish());
  };
}

function sendThroughPg(connection: FallbackConnection, request: Request, items: Items, reply: Reply): Promise<void> {
  const { cancellation } = request;
  const window = connection.client.pipeline ? PIPELINE_WINDOW : 1;
  return connection.cancellable(cancellation, async () => {
    for (let at = 0; at < items.length && !reply.failed && !cancellation?.isCancelled; at += window) {
      await connection.send(request, items.slice(at, at + window), reply);
    }
  });
}
