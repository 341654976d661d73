import type { Field, Parameter } from "../statement.js";
import { FIRST_CUSTOM_TYPE_ID, TYPE_IDS } from "../values/type-ids.js";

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

/** Each schema can have its own type of one name, and a prepared statement keeps those that it first met. */
export function hasCustomTypes({ fields, parameterTypes }: Prepared): boolean {
  const isCustom = (typeId: number): boolean => typeId >= FIRST_CUSTOM_TYPE_ID;
  return parameterTypes.some(isCustom) || fields.some(({ typeId }) => isCustom(typeId));
}

export function takesTimestamp({ parameterTypes }: Prepared): boolean {
  return parameterTypes.includes(TYPE_IDS.timestamp) || parameterTypes.includes(TYPE_IDS["timestamp[]"]);
}

/**
 * A prepared statement keeps its parameters' types when a column is widened. It would then refuse a large integer, or
 * silently round a double or drop a time of day. Such a value gets a fresh statement, which has today's types.
 */
function outgrows(typeId: number | undefined, value: string): boolean {
  switch (typeId) {
    case TYPE_IDS.int2:
      return Math.abs(Number(value)) >= 2 ** 15;
    case TYPE_IDS.int4:
      return Math.abs(Number(value)) >= 2 ** 31;
    case TYPE_IDS["int2[]"]:
    case TYPE_IDS["int4[]"]:
      return (typeId === TYPE_IDS["int2[]"] ? /\d{5}/ : /\d{10}/).test(value);
    case TYPE_IDS.float4:
    case TYPE_IDS["float4[]"]:
      return /[1-9](\.?\d){6}/.test(value);
    case TYPE_IDS.date:
    case TYPE_IDS["date[]"]:
      return /[ T][\d:.]*[1-9]/.test(value);
    default:
      return false;
  }
}

/** The statements that one connection keeps prepared, by name. The least recently used make room for new ones. */
export class PreparedStatements {
  readonly #entries = new Map<string, Entry>();
  #totalSize = 0;

  /** The statement, if it can run with these parameters as it is. */
  find(name: string, parameters: readonly Parameter[]): Prepared | undefined {
    const entry = this.#entries.get(name);
    if (!entry?.prepared || entry.generation !== generation || Date.now() > entry.expires!) return undefined;
    const types = entry.prepared.parameterTypes;
    for (let index = 0; index < parameters.length; index++) {
      if (outgrows(types[index], parameters[index] ?? "")) return undefined;
    }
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
