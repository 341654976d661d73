import type { FoldFactory } from "../fold/fold.js";
import type { Bind, Parameter, Statement } from "../statement.js";
import { Reply } from "../connection/reply.js";
import { Watch } from "../connection/cancellation.js";
import { Call } from "./call.js";
import { openCursor } from "./cursor.js";
import { eagerly } from "./eager.js";
import type { Session } from "./session.js";

/** Yields a statement's results as they are asked for. Nothing is sent until iteration starts; each runs it anew. */
export function stream<T>(session: Session, statement: Statement, bind: Bind, fold: FoldFactory<T>): AsyncIterable<T> {
  const parameters = eagerly(() => bind(session.settings.json));
  return { [Symbol.asyncIterator]: () => iterate(session, statement, parameters, fold) };
}

async function* iterate<T>(
  { source, settings }: Session,
  statement: Statement,
  bound: () => readonly Parameter[],
  fold: FoldFactory<T>,
): AsyncGenerator<T> {
  const call = new Call(statement, settings);
  const reply = new Reply(settings.json, statement.columns, fold);
  let watch: Watch | undefined;
  let close: ((failed: boolean) => Promise<void>) | undefined;
  let failure: { error: unknown } | undefined;
  try {
    watch = new Watch(settings.signal);
    const cursor = await openCursor(source, { settings, statement, parameters: bound(), reply });
    let closing: Promise<void> | undefined;
    close = (failed) => (closing ??= cursor.close(failed));
    // The reader may never ask again, so an abort frees the connection by itself.
    watch.onFire = () => void close!(true).catch(() => {});

    for (let more = true; more;) {
      watch.throwIfFired();
      more = await cursor.fetch();
      const results = more ? (reply.fold!.take?.() ?? []) : reply.fold!.finish();
      if (!more) await close(false);
      for (const result of results) {
        watch.throwIfFired();
        yield result;
      }
    }
  } catch (error) {
    failure = { error };
  } finally {
    // Also reached by the reader's `break`.
    watch?.stop();
    await close?.(failure !== undefined).catch((error: unknown) => (failure ??= { error }));
    call.rowCount = reply.rowCount;
    conclude(call, failure);
  }
}

function conclude(call: Call, failure: { error: unknown } | undefined): void {
  if (failure) throw call.fail(failure.error);
  call.end();
}
