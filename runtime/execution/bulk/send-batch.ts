import type { Statement } from "../../statement.js";
import { isDriverError } from "../../connection/driver-error.js";
import { ByteLink } from "../../connection/wire-connection.js";
import type { FallbackLink } from "../../connection/drivers/fallback-connection.js";
import type { Link } from "../../connection/connection.js";
import { planOf } from "../../connection/statement-info.js";
import { SYNC, writePrepare, writeRun } from "../../connection/protocol/frontend.js";
import { Writer } from "../../connection/protocol/writer.js";
import { Reply } from "../../connection/reply.js";
import type { Watch } from "../../connection/cancellation.js";
import { throwIfFailed } from "../outcome.js";
import { exchangeFed, type Feed } from "./feed.js";
import { blameItem, breathe, PIECE_BYTES } from "./item.js";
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

/** Call it in a transaction. The statement is parsed afresh, once for the whole batch, so it is never stale. */
export async function sendBatch<T>(
  link: Link,
  statement: Statement,
  items: Items,
  reply: BatchReply<T>,
  watch: Watch | undefined,
): Promise<void> {
  link.checkEncoding();
  if (link instanceof ByteLink) await sendPipelined(link, statement, items, reply, watch);
  else await sendOneByOne(link as FallbackLink, statement, items, reply, watch);
  watch?.throwIfFired();
  if (reply.failed && !link.broken && isItemsFault(reply)) blameItem(reply.error, reply.counts.length);
  throwIfFailed(link, reply, watch);
}

/** As opposed to the statement's: an error at a place in the SQL, or columns that do not fit. */
function isItemsFault({ fields, error }: Reply): boolean {
  return fields !== undefined || (isDriverError(error) && error.position === undefined);
}

/** The answers are read while the items are written, so neither side's buffers can fill up and block the other. */
function sendPipelined(
  link: ByteLink,
  statement: Statement,
  items: Items,
  reply: Reply,
  watch: Watch | undefined,
): Promise<void> {
  const { unnamed } = planOf(statement);
  reply.isBinary = unnamed.isBinary;
  const feed: Feed = async (write) => {
    let writer = writePrepare(new Writer(), "", statement.sql);
    try {
      for (const parameters of items) {
        if (writeRun(writer, unnamed, parameters).length < PIECE_BYTES) continue;
        await write(writer.finish());
        await breathe();
        writer = new Writer(2 * PIECE_BYTES);
        if (reply.failed || watch?.fired) break;
      }
    } catch (error) {
      reply.fail(error);
      writer = new Writer();
    }
    await write(writer.raw(SYNC).finish());
  };
  return exchangeFed(link, statement.sql, feed, reply, watch);
}

function sendOneByOne(
  link: FallbackLink,
  statement: Statement,
  items: Items,
  reply: Reply,
  watch: Watch | undefined,
): Promise<void> {
  const window = link.client.pipeline ? PIPELINE_WINDOW : 1;
  return link.cancellable(watch, async () => {
    for (let at = 0; at < items.length && !reply.failed && !watch?.fired; at += window) {
      const requests = items.slice(at, at + window).map((parameters) => ({ statement, parameters, prepare: false }));
      await link.whenIdle(reply, () => Promise.all(requests.map((request) => link.query(request, reply))));
    }
  });
}
