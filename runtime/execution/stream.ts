import { Cancellation } from "../connection/cancellation.js";
import { Reply } from "../connection/reply.js";
import type { FoldFactory } from "../fold/fold.js";
import type { Bind, Parameter, Statement } from "../statement.js";
import { Call } from "./call.js";
import { openCursor, type Cursor } from "./cursor.js";
import { eagerly } from "./eager.js";
import type { ConnectionProvider } from "./providers/provider.js";
import type { Session } from "./session.js";

/** A loop that takes no row for this long, while a call waits for its connection, is taken to wait for that call. */
const STUCK_MS = 100;

/** Yields a statement's results as they are asked for. Nothing is sent until iteration starts; each runs it anew. */
export function stream<T>(session: Session, statement: Statement, bind: Bind, fold: FoldFactory<T>): AsyncIterable<T> {
  const parameters = eagerly(() => bind(session.settings.json));
  return { [Symbol.asyncIterator]: () => iterate(session, statement, parameters, fold) };
}

async function* iterate<T>(
  { provider, settings }: Session,
  statement: Statement,
  bound: () => readonly Parameter[],
  fold: FoldFactory<T>,
): AsyncGenerator<T> {
  const call = new Call(statement, settings);
  const reply = new Reply(settings.json, statement.columns, fold);
  let cancellation: Cancellation | undefined;
  let reader: CursorReader | undefined;
  let failure: { error: unknown } | undefined;
  try {
    cancellation = new Cancellation(settings.signal);
    const cursor = await openCursor(provider, { settings, statement, parameters: bound(), reply });
    reader = new CursorReader(provider, cursor);
    // The application may never ask again, so an abort frees the connection by itself.
    cancellation.onCancel = () => void reader!.close(true);
    for (let more = true; more;) {
      cancellation.throwIfCancelled();
      more = await reader.fetch();
      const results = more ? (reply.fold!.take?.() ?? []) : reply.fold!.finish();
      if (!more) await reader.close(false);
      for (const result of results) {
        cancellation.throwIfCancelled();
        reader.isMoving = true;
        yield result;
      }
    }
  } catch (error) {
    failure = { error };
  } finally {
    // Also reached by a `break` in the application's loop.
    cancellation?.dispose();
    await reader?.close(failure !== undefined).catch((error: unknown) => (failure ??= { error }));
    call.rowCount = reply.rowCount;
    conclude(call, failure);
  }
}

function conclude(call: Call, failure: { error: unknown } | undefined): void {
  if (failure) throw call.fail(failure.error);
  call.end();
}

/** Reads a cursor on demand. If the application's loop is stuck for want of its connection, it reads all the rest. */
class CursorReader {
  /** The application's loop has taken a row, or is waiting for the server, since the last check. */
  isMoving = true;
  readonly #cursor: Cursor;
  readonly #provider: ConnectionProvider;
  readonly #timer: NodeJS.Timeout | undefined;
  #isFetching = false;
  #rest: Promise<false> | undefined;
  #closed: Promise<void> | undefined;

  constructor(provider: ConnectionProvider, cursor: Cursor) {
    this.#cursor = cursor;
    this.#provider = provider;
    if (!cursor.holdsConnection) return;
    provider.streams?.add(this);
    // It polls because a pool does not announce a new waiter, which may be a query of the application's own.
    this.#timer = setInterval(() => this.#readRestIfStuck(), STUCK_MS).unref();
  }

  fetch(): Promise<boolean> {
    this.#isFetching = true;
    return (this.#rest ?? this.#cursor.fetch()).finally(() => (this.#isFetching = false));
  }

  close(failed: boolean): Promise<void> {
    this.#stopPolling();
    return (this.#closed ??= this.#cursor.close(failed));
  }

  #stopPolling(): void {
    clearInterval(this.#timer);
    this.#provider.streams?.delete(this);
  }

  #readRestIfStuck(): void {
    const isStuck = !this.isMoving && !this.#isFetching && this.#provider.isStarved?.();
    this.isMoving = this.#isFetching;
    if (!isStuck) return;
    this.#stopPolling();
    // An error comes out of the next `fetch`.
    (this.#rest = this.#readRest()).catch(() => this.close(true).catch(() => {}));
  }

  async #readRest(): Promise<false> {
    while (await this.#cursor.fetch());
    await this.close(false);
    return false;
  }
}
