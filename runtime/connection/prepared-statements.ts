import type { Field, Parameter } from "../statement.js";

/** What the server said of a statement when it prepared it. */
export interface Prepared {
  readonly fields: readonly Field[];
  readonly parameterTypes: readonly number[];
  /** Its result has the very types that the build saw, so it can be read in binary. */
  readonly allowsBinary?: boolean;
}

interface Entry {
  readonly size: number;
  lastUsed: number;
  /** Absent until the server has accepted it, and once it must be prepared again. */
  prepared?: Prepared | undefined;
  generation?: number;
  expires?: number;
}

// Ad hoc SQL has no bound of its own, and the server needs some 30 bytes for each unit of a statement's size.
const MAX_COUNT = 500;
const MAX_TOTAL_SIZE = 512 * 1024;
/** The server does not say when a migration would give a parameter another type, such as citext in place of text. */
const MAX_AGE_MS = 60_000;

let generation = 0;
let clock = 0;

/** A migration that made one statement stale has most likely done so to others, on every connection. */
export function invalidateEverywhere(): void {
  generation++;
}

/** A measure of the memory that the server needs for a statement. */
export function sizeOf(sql: string, parameters: readonly Parameter[]): number {
  return sql.length + 32 * parameters.length;
}

/** A larger statement would push out many others. */
export const MAX_SIZE = MAX_TOTAL_SIZE / 16;

/** The statements that one connection keeps prepared, by name. The least recently used make room for new ones. */
export class PreparedStatements {
  readonly #entries = new Map<string, Entry>();
  #totalSize = 0;

  find(name: string): Prepared | undefined {
    const entry = this.#entries.get(name);
    if (!entry?.prepared || entry.generation !== generation || Date.now() > entry.expires!) return undefined;
    entry.lastUsed = clock++;
    return entry.prepared;
  }

  /** Makes room for a statement. Returns the names to close before it is parsed: its own, and any that must go. */
  reserve(name: string, size: number): string[] {
    const closed = [name];
    this.#totalSize += size - (this.#entries.get(name)?.size ?? 0);
    this.#entries.set(name, { size, lastUsed: clock++ });
    while (this.#entries.size > MAX_COUNT || this.#totalSize > MAX_TOTAL_SIZE) {
      const [oldest, entry] = [...this.#entries].reduce((a, b) => (a[1].lastUsed < b[1].lastUsed ? a : b));
      this.#entries.delete(oldest);
      this.#totalSize -= entry.size;
      closed.push(oldest);
    }
    return closed;
  }

  confirm(name: string, prepared: Prepared): void {
    Object.assign(this.#entries.get(name) ?? {}, { prepared, generation, expires: Date.now() + MAX_AGE_MS });
  }

  /** With no name, all of them are prepared again at their next use. */
  invalidate(name?: string): void {
    for (const [key, entry] of this.#entries) if (key === (name ?? key)) entry.prepared = undefined;
  }
}
