import { SqlmapError } from "../errors.js";
import type { QueryEvent } from "../options.js";
import type { Statement } from "../statement.js";
import { isDriverError } from "../connection/driver-error.js";
import type { Settings } from "./settings.js";

/** An error of sqlmap or the driver that no statement has claimed yet. The application's own are never changed. */
export function isUnclaimed(error: unknown): error is SqlmapError {
  return (error instanceof SqlmapError || isDriverError(error)) && error.statement === undefined;
}

/**
 * Names the statement in an error, unless an inner call has. Call it after an `await`: the engine then traces the stack
 * through the callers that are waiting, so that a call which succeeds pays nothing for stacks.
 */
export function claim(error: unknown, statement: string): unknown {
  if (isUnclaimed(error)) {
    error.statement = statement;
    if (error instanceof SqlmapError) error.message = `${statement}: ${error.message}`;
    Error.captureStackTrace(error, claim);
  }
  return error;
}

/** One call of a statement, as `onQuery` hears of it. */
export class Call {
  rowCount = 0;
  readonly #statement: Statement;
  readonly #onQuery: Settings["onQuery"];
  readonly #started: number;

  constructor(statement: Statement, { onQuery }: Settings) {
    this.#statement = statement;
    this.#onQuery = onQuery;
    this.#started = onQuery ? performance.now() : 0;
  }

  /** Returns the error, to be thrown. */
  fail(error: unknown): unknown {
    this.end({ error: claim(error, this.#statement.name) });
    return error;
  }

  end(failure?: { error: unknown }): void {
    if (!this.#onQuery) return;
    const { name, sql } = this.#statement;
    const durationMs = performance.now() - this.#started;
    void report(this.#onQuery, { statement: name, sql, durationMs, rowCount: this.rowCount, ...failure });
  }
}

/** A listener's fault must not make a committed write look as if it had failed. */
async function report(onQuery: (event: QueryEvent) => unknown, event: QueryEvent): Promise<void> {
  try {
    await onQuery(event);
  } catch (cause) {
    process.emitWarning(
      new SqlmapError(`onQuery threw for ${event.statement}: ${(cause as Error)?.message}`, { cause }),
    );
  }
}
