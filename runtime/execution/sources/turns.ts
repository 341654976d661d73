import type { Link } from "../../connection/connection.js";
import type { Source } from "./source.js";

/** Shares one connection among callers, first come, first served. */
export class Turns implements Source {
  readonly link: Link;
  readonly single = true;
  guard: (() => void) | undefined;
  readonly #since: number | undefined;
  readonly #waiting: (() => void)[] = [];
  #taken = false;

  /** In a transaction, every call counts as made at its start, `since`. */
  constructor(link: Link, since?: number) {
    this.link = link;
    this.#since = since;
  }

  acquire(): Link | Promise<Link> {
    const { link } = this;
    const since = this.#since ?? (this.#taken || link.client?.readyForQuery ? link.endings : undefined);
    const take = (): Link => {
      this.#taken = true;
      link.since = since;
      return link;
    };
    return this.#taken ? new Promise((resolve) => this.#waiting.push(() => resolve(take()))) : take();
  }

  release(): void {
    const next = this.#waiting.shift();
    if (next) next();
    else this.#taken = false;
  }
}
