import type { Key, Row } from "../rows/row.js";

/** Up to this many keys, a search is quicker than making a Map. */
const SCAN_LIMIT = 8;

/** The key of one or several columns. */
export function keyOf(row: Row, columns: readonly number[]): Key {
  if (columns.length === 1) return row.key(columns[0]!);
  let joined = "";
  for (const column of columns) {
    const part = row.key(column);
    // Text is prefixed with its length, so that it cannot collide with a number, with NULL or with two parts.
    joined += typeof part === "string" ? `${part.length}:${part}` : `${part},`;
  }
  return joined;
}

/** Numbers keys in the order in which they are first seen. Rows that come in key order never need a Map. */
export class KeyIndex {
  private readonly keys: Key[] = [];
  private latest = -1;
  private ascending = true;
  private positions: Map<Key, number> | undefined = undefined;

  /** The key's position. A new key gets the next one. */
  protected positionOf(key: Key): number {
    if (this.latest >= 0 && this.keys[this.latest] === key) return this.latest;
    let position = this.search(key);
    if (position < 0) {
      position = this.keys.push(key) - 1;
      this.positions?.set(key, position);
    }
    return (this.latest = position);
  }

  private search(key: Key): number {
    const keys = this.keys;
    if (keys.length === 0) return -1;
    if (this.ascending) {
      const greatest = keys[keys.length - 1]!;
      if (typeof key === typeof greatest && key! > greatest) return -1;
      this.ascending = false;
    }
    if (keys.length <= SCAN_LIMIT) return keys.indexOf(key);
    if (!this.positions) {
      this.positions = new Map();
      for (let position = 0; position < keys.length; position++) this.positions.set(keys[position]!, position);
    }
    return this.positions.get(key) ?? -1;
  }
}
