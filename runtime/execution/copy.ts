import type { JsonCodec } from "../json-codec.js";
import type { Parameter, Statement } from "../statement.js";
import { PgliteLink } from "../connection/drivers/pglite-connection.js";
import { checkIterable, CopyReply, type Pour, pourFrom, readAhead } from "./bulk/copy-source.js";
import { sendCopy } from "./bulk/send-copy.js";
import { Call, watched } from "./call.js";
import { refusingReentry } from "./scope/reentry.js";
import { atomically } from "./scope/scope.js";
import type { Session } from "./session.js";

const BUSY_LOADING =
  "was called by the source of a COPY, which holds the same connection. " +
  "Read from a pool, or collect the items into an array first.";

/** Loads items through `copy … from stdin`, all or nothing, as fast as the server takes them. */
export async function copy<T, R>(
  { source, settings }: Session,
  statement: Statement,
  items: Iterable<T> | AsyncIterable<T>,
  bind: (item: T, json: JsonCodec) => readonly Parameter[],
  shape: (count: number) => R,
): Promise<R> {
  const call = new Call(statement, settings);
  try {
    checkIterable(items);
    const reply = new CopyReply(settings.json);
    const result = await watched(settings, async (watch) => {
      let pour: Pour = pourFrom(items, (item) => bind(item, settings.json), reply, watch);
      // PGlite needs all the data at once. Reading it before taking the lock lets the source use PGlite too.
      if (source.link instanceof PgliteLink) pour = await readAhead(pour, reply);
      const guarded: Pour = Array.isArray(items)
        ? pour
        : (take) => refusingReentry(source, BUSY_LOADING, () => pour(take));
      return await atomically(source, watch, async (link) => {
        await sendCopy(link, statement, guarded, reply, watch);
        return shape(reply.rowCount);
      });
    });
    call.rowCount = reply.rowCount;
    call.end();
    return result;
  } catch (error) {
    throw call.fail(error);
  }
}
