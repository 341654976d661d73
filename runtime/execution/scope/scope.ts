import { SqlmapError } from "../../errors.js";
import type { TransactionOptions } from "../../options.js";
import { isDriverError } from "../../connection/driver-error.js";
import { IN_FAILED_TRANSACTION, type Link } from "../../connection/connection.js";
import type { Watch } from "../../connection/cancellation.js";
import { acquire, type Source } from "../sources/source.js";
import { Turns } from "../sources/turns.js";
import { beginSql, checkIsolation, restrictWrites } from "./begin.js";
import { control, isInTransaction } from "./control.js";

function refuseAfterEnd(): never {
  throw new SqlmapError("its transaction has ended. Await all work on tx before the callback returns.");
}

/** A transaction or a savepoint. It holds its parent's connection from its start to its end. */
export class Scope {
  readonly link: Link;
  /** Where the statements and savepoints inside it take turns. */
  readonly source: Turns;
  /** The savepoint's name, if it is one. */
  savepoint: string | undefined;
  readonly #parent: Source;
  /** The link's `endings` at its start. */
  readonly #since: number;
  #sealed: Promise<unknown> | undefined;
  #open = true;
  /** Its BEGIN has run, so the next ending is its own and not the application's. */
  #began = false;

  private constructor(parent: Source, link: Link) {
    this.#parent = parent;
    this.link = link;
    this.#since = link.since ??= link.endings;
    this.source = new Turns(link, this.#since);
  }

  static async begin(parent: Source, watch: Watch | undefined, options: TransactionOptions = {}): Promise<Scope> {
    const link = await acquire(parent, watch);
    let nested: boolean;
    try {
      nested = parent.link !== undefined && (await isInTransaction(link, watch));
      if (nested) await checkIsolation(link, options, watch);
      if (nested) await control(link, `savepoint ${savepointAt(link.depth)}`, watch);
    } catch (error) {
      parent.release(link);
      throw error;
    }

    const scope = new Scope(parent, link);
    if (nested) scope.savepoint = savepointAt(link.depth);
    link.depth++;
    try {
      await (nested ? restrictWrites(link, options, watch) : control(link, beginSql(options), watch));
      scope.#began = !nested;
      return scope;
    } catch (error) {
      await scope.rollBack();
      throw error;
    }
  }

  /** Refuses new work, and waits for the work that was started but not awaited. */
  seal(): Promise<unknown> {
    return (this.#sealed ??= this.#takeLastTurn());
  }

  /** If this throws, the scope is still to be rolled back. */
  async commit(watch: Watch | undefined): Promise<void> {
    await this.seal();
    const { link, savepoint } = this;
    const tag = await control(link, savepoint ? `release ${savepoint}` : "commit", watch).catch((error: unknown) => {
      if (isDriverError(error) && error.code === IN_FAILED_TRANSACTION) return "ROLLBACK";
      throw error;
    });
    if (tag !== "ROLLBACK") return this.#leave();
    throw new SqlmapError(
      "was rolled back, because a statement in it failed and the callback went on. " +
        "To go on after an error, run that statement in a nested transaction.",
      { cause: link.lastError },
    );
  }

  /** Never throws. Where it fails, the connection is cut, so that the work can never be committed by someone else. */
  async rollBack(): Promise<void> {
    await this.seal();
    if (!this.#open) return;
    const { link, savepoint } = this;
    try {
      if (savepoint) await control(link, `rollback to ${savepoint}`).then(() => control(link, `release ${savepoint}`));
      else if (link.inTransaction || link.broken) await control(link, "rollback");
    } catch {
      // Unless the application has ended the transaction itself.
      if (link.endings === this.#since) link.destroy();
    }
    this.#leave();
  }

  async #takeLastTurn(): Promise<void> {
    this.source.guard = refuseAfterEnd;
    await this.source.acquire();
  }

  #leave(): void {
    this.#open = false;
    this.link.depth--;
    if (!this.savepoint) this.link.inTransaction = false;
    if (this.#began) this.link.endings = this.#since;
    this.#parent.release(this.link);
  }
}

function savepointAt(depth: number): string {
  return `sqlmap_${depth}`;
}

/** Runs work on a connection so that all of it stands, or none. */
export async function atomically<T>(
  parent: Source,
  watch: Watch | undefined,
  work: (link: Link) => Promise<T>,
): Promise<T> {
  const scope = await Scope.begin(parent, watch);
  try {
    const result = await work(scope.link);
    await scope.commit(watch);
    return result;
  } catch (error) {
    await scope.rollBack();
    throw error;
  }
}
