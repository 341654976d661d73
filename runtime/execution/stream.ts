import { Cancellation } from "../connection/cancellation.js";
import { Reply } from "../connection/reply.js";
import type { FoldFactory } from "../fold/fold.js";
import type { Bind, Parameter, Statement } from "../statement.js";
import { Call } from "./call.js";
import { openCursor, type Cursor } from "./cursor.js";
import { eagerly } from "./eager.js";
import type { ConnectionProvider } from "./providers/provider.js";
import type { Session } from "./session.js";

/** A reader that takes no row for this long, while a call waits for its connection, is taken to wait for that call. */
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
    reader = new CursorReader(
      provider,
      await openCursor(provider, { settings, statement, parameters: bound(), reply }),
    );
    // The application may never ask again, so an abort frees the connection by itself.
    cancellation.onCancel = () => void reader!.close(true);
    for (let more = true; more;) {
      cancellation.throwIfCancelled();
      more = await reader.fetch();
      const results = more ? (reply.fold!.take?.() ?? []) : reply.fold!.finish();
      if (!more) await reader.close(false);
      for (const result of results) {
        cancellation.throwIfCancelled();
        reader.yielded++;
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
  yielded = 0;
  readonly #cursor: Cursor;
  readonly #streams: ConnectionProvider["streams"];
  #isFetching = false;
  #lastSeen = { yielded: -1, at: 0 };
  #rest: Promise<false> | undefined;
  #closed: Promise<void> | undefined;

  constructor({ streams }: ConnectionProvider, cursor: Cursor) {
    this.#cursor = cursor;
    this.#streams = cursor.holdsConnection ? streams?.add(this.#giveUpIfStuck) : undefined;
  }

  fetch(): Promise<boolean> {
    this.#isFetching = true;
    return (this.#rest ?? this.#cursor.fetch()).finally(() => (this.#isFetching = false));
  }

  close(failed: boolean): Promise<void> {
    this.#streams?.delete(this.#giveUpIfStuck);
    return (this.#closed ??= this.#cursor.close(failed));
  }

  readonly #giveUpIfStuck = (): boolean => {
    const now = performance.now();
    if (this.#isFetching || this.#lastSeen.yielded !== this.yielded)
      this.#lastSeen = { yielded: this.yielded, at: now };
    if (now - this.#lastSeen.at < STUCK_MS) return false;
    this.#streams!.delete(this.#giveUpIfStuck);
    // An error comes out of the next `fetch`.
    (this.#rest = this.#readRest()).catch(() => this.close(true).catch(() => {}));
    return true;
  };

  async #readRest(): Promise<false> {
    while (await this.#cursor.fetch());
    await this.close(false);
    return false;
  }
}
