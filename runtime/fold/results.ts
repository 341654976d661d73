// These turn a statement's results or row counts into its method's return value.
import { MappingError, NoRowsError, TooManyRowsError } from "../errors.js";

export function asIs<T>(value: T): T {
  return value;
}

export function nothing(): void {}

export function toSet<T>(results: T[]): Set<T> {
  return new Set(results);
}

export function oneOrUndefined<T>(results: T[]): T | undefined {
  if (results.length > 1) {
    throw new TooManyRowsError(`expected one result and got ${results.length}. Narrow the query, or return an array.`);
  }
  return results[0];
}

export function oneOrNull<T>(results: T[]): T | null {
  return oneOrUndefined(results) ?? null;
}

export function exactlyOne<T>(results: T[]): T {
  if (results.length === 0)
    throw new NoRowsError('expected one result and got none. To allow that, return "T | null".');
  return oneOrUndefined(results) as T;
}

export function anyChanged(rowCount: number): boolean {
  return rowCount > 0;
}

export function total(rowCounts: number[]): number {
  return rowCounts.reduce((sum, count) => sum + count, 0);
}

/** `label` is the key's column, if it has one. */
export function entriesToMap<K, V>(entries: (readonly [K, V])[], label?: string): Map<K, V> {
  const map = new Map(entries);
  if (map.size === entries.length) return map;
  const subject = label === undefined ? "the result" : `column "${label}"`;
  const error = new MappingError(`${subject} repeats a key of the Map. Make it unique, or return Map<K, V[]>.`);
  if (label !== undefined) error.column = label;
  throw error;
}

export function toMap(label: string): <K, V>(groups: [K, V[]][]) => Map<K, V> {
  return <K, V>(groups: [K, V[]][]) =>
    entriesToMap(
      groups.flatMap(([key, values]) => values.map((value): [K, V] => [key, value])),
      label,
    );
}

/** Two keys that differ in the database can be equal once read, such as numerics as numbers; their groups join. */
export function toGroups<K, V>(groups: [K, V[]][]): Map<K, V[]> {
  const map = new Map<K, V[]>();
  for (const [key, values] of groups) map.set(key, map.get(key)?.concat(values) ?? values);
  return map;
}
