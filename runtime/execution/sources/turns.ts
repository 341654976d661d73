import type { Link } from "../../wire/links/link.js";
import type { Source } from "./source.js";

/** Shares one connection among callers, first come, first served. */
export class Turns implements Source {
  readonly link: Link;
  readonly single = true;
  guard: (() => void) | undefined;
  readonly #waiting: ((link: Link) => void)[] = [];
  #taken = false;

  constructor(link: Link) {
    this.link = link;
  }

  acquire(): Link | Promise<Link> {
    if (this.#taken) return new Promise((resolve) => this.#waiting.push(resolve));
    this.#taken = true;
    return this.link;
  }

  release(): void {
    const next = this.#waiting.shift();
    if (next) next(this.link);
    else this.#taken = false;
  }
}
