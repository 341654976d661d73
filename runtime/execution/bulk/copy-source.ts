import { BindingError } from "../../errors.js";
import type { Parameter } from "../../statement.js";
import { Reply } from "../../connection/reply.js";
import type { Cancellation } from "../../connection/cancellation.js";
import { blameItem, letEventLoopTurn, PIECE_BYTES } from "./item.js";

export type Rows = readonly (readonly Parameter[])[];

/** Hands a COPY's rows to `take`, a piece at a time, until they end or the reply fails. It never rejects. */
export type CopySource = (take: (rows: Rows) => Promise<void>) => Promise<void>;

/** Counting this much for each value also keeps a piece far below the limit on a statement's parameters. */
const VALUE_OVERHEAD = 4;

/** A reply whose failure can be awaited, since a source may be silent for any length of time. */
export class CopyReply extends Reply {
  readonly failure = new Promise<void>((resolve) => (this.announce = resolve));
  declare private announce: () => void;

  override fail(error: unknown): void {
    super.fail(error);
    this.announce();
  }
}

export function checkIterable(items: unknown): void {
  if (typeof items === "object" && items !== null && (Symbol.iterator in items || Symbol.asyncIterator in items))
    return;
  throw new BindingError("its argument is not an array, an iterable or an async iterable.");
}

/** The source is asked for more only when `take` is done with the last piece. */
export function copySourceOf<T>(
  items: Iterable<T> | AsyncIterable<T>,
  bind: (item: T) => readonly Parameter[],
  reply: CopyReply,
  cancellation: Cancellation | undefined,
): CopySource {
  return (take) => {
    if (cancellation) failOnCancel(reply, cancellation);
    const read = readItems(items, bind, reply, take).catch((error: unknown) => reply.fail(error));
    return Promise.race([read, reply.failure]);
  };
}

/** A server that is waiting for data does not act on a cancel request. */
function failOnCancel(reply: Reply, cancellation: Cancellation): void {
  const cancel = cancellation.onCancel;
  cancellation.onCancel = () => {
    cancel?.();
    reply.fail(cancellation.reason);
  };
}

async function readItems<T>(
  items: Iterable<T> | AsyncIterable<T>,
  bind: (item: T) => readonly Parameter[],
  reply: Reply,
  take: (rows: Rows) => Promise<void>,
): Promise<void> {
  let rows: (readonly Parameter[])[] = [];
  let size = 0;
  let index = 0;
  const addAndCheckFull = (item: T): boolean => {
    try {
      const row = bind(item);
      for (const value of row) size += (value?.length ?? 0) + VALUE_OVERHEAD;
      rows.push(row);
    } catch (error) {
      throw blameItem(error, index);
    }
    index++;
    return size >= PIECE_BYTES;
  };
  const flush = async (): Promise<void> => {
    const piece = rows;
    rows = [];
    size = 0;
    if (piece.length > 0 && !reply.failed) await take(piece);
  };

  // `for await` would serve both, at the price of several promises for each item of an array.
  if (Symbol.asyncIterator in items) {
    for await (const item of items) {
      if (addAndCheckFull(item)) await flush().then(letEventLoopTurn);
      if (reply.failed) return;
    }
  } else {
    for (const item of items) {
      if (addAndCheckFull(item)) await flush().then(letEventLoopTurn);
      if (reply.failed) return;
    }
  }
  await flush();
}

/** Reads the whole source now, and returns a `CopySource` of what it gave. */
export async function readAhead(source: CopySource, reply: Reply): Promise<CopySource> {
  const pieces: Rows[] = [];
  await source(async (rows) => void pieces.push(rows));
  if (reply.failed) throw reply.error;
  return async (take) => {
    for (const rows of pieces) await take(rows);
  };
}
