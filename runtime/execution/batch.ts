import type { FoldFactory } from "../fold/fold.js";
import type { Statement } from "../statement.js";
import { BatchReply, sendBatch } from "./bulk/send-batch.js";
import { type BindItem, bindItems, type Items, type Zipped } from "./bulk/zip.js";
import { Call } from "./call.js";
import { cancellable } from "./send.js";
import { eagerly } from "./eager.js";
import { atomically } from "./transactions/block.js";
import type { Session } from "./session.js";

/** Runs a statement once for each item, all or nothing, and shapes the items' row counts. */
export function batch<R>(
  session: Session,
  statement: Statement,
  zipped: Zipped,
  bind: BindItem,
  shape: (counts: number[]) => R,
): Promise<R> {
  return run(session, statement, bindNow(session, zipped, bind), undefined, (reply) => shape(reply.counts));
}

/** A batch with RETURNING. One fold takes the rows of all items. */
export function batchQuery<T, R>(
  session: Session,
  statement: Statement,
  zipped: Zipped,
  bind: BindItem,
  fold: FoldFactory<T>,
  shape: (results: T[]) => R,
): Promise<R> {
  return run(session, statement, bindNow(session, zipped, bind), fold, (reply) => shape(resultsOf(reply, fold)));
}

/** Runs when iteration starts. All or nothing means that no result is yielded before the last item has run. */
export function batchStream<T>(
  session: Session,
  statement: Statement,
  zipped: Zipped,
  bind: BindItem,
  fold: FoldFactory<T>,
): AsyncIterable<T> {
  const items = bindNow(session, zipped, bind);
  return {
    async *[Symbol.asyncIterator]() {
      yield* await run(session, statement, items, fold, (reply) => resultsOf(reply, fold));
    },
  };
}

function bindNow(session: Session, zipped: Zipped, bind: BindItem): () => Items {
  return eagerly(() => bindItems(zipped, bind, session.settings.json));
}

function resultsOf<T>(reply: BatchReply<T>, fold: FoldFactory<T>): T[] {
  return (reply.fold ?? fold([])).finish();
}

async function run<T, R>(
  { provider, settings }: Session,
  statement: Statement,
  bound: () => Items,
  fold: FoldFactory<T> | undefined,
  conclude: (reply: BatchReply<T>) => R,
): Promise<R> {
  const call = new Call(statement, settings);
  try {
    const items = bound();
    const reply = new BatchReply(settings.json, statement.columns, fold);
    const result = await cancellable(settings, async (cancellation) => {
      provider.guard?.();
      if (items.length === 0) return conclude(reply);
      return await atomically(provider, cancellation, async (lease) => {
        await sendBatch(lease, statement, items, reply, cancellation);
        return conclude(reply);
      });
    });
    call.rowCount = reply.rowCount;
    call.end();
    return result;
  } catch (error) {
    throw call.fail(error);
  }
}
