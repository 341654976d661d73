import type { JsonCodec } from "../json-codec.js";
import type { Parameter, Statement } from "../statement.js";
import { checkIterable, CopyReply, type CopySource, copySourceOf, readAhead } from "./bulk/copy-source.js";
import { sendCopy } from "./bulk/send-copy.js";
import { Call } from "./call.js";
import { cancellable } from "./send.js";
import { refusingReentry } from "./providers/reentry.js";
import { atomically } from "./transactions/block.js";
import type { Session } from "./session.js";

const BUSY_LOADING =
  "was called by the source of a COPY, which holds the same connection. " +
  "Read from a pool, or collect the items into an array first.";

/** Loads items through `copy … from stdin`, all or nothing, as fast as the server takes them. */
export async function copy<T, R>(
  { provider, settings }: Session,
  statement: Statement,
  items: Iterable<T> | AsyncIterable<T>,
  bind: (item: T, json: JsonCodec) => readonly Parameter[],
  shape: (count: number) => R,
): Promise<R> {
  const call = new Call(statement, settings);
  try {
    checkIterable(items);
    const reply = new CopyReply(settings.json);
    const result = await cancellable(settings, async (cancellation) => {
      let source: CopySource = copySourceOf(items, (item) => bind(item, settings.json), reply, cancellation);
      // PGlite needs all the data at once. Reading it before taking the lock lets the source use PGlite too.
      if (provider.connection && !provider.connection.client) source = await readAhead(source, reply);
      const guarded: CopySource = Array.isArray(items)
        ? source
        : (take) => refusingReentry(provider, BUSY_LOADING, () => source(take));
      return await atomically(provider, cancellation, async (lease) => {
        await sendCopy(lease, statement, guarded, reply, cancellation);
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
