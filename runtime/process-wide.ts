/** Copies of sqlmap share objects only if this is equal. Raise it when Connection, ConnectionProvider or Session changes. */
const INTERNALS = 1;

/** One value for all copies of sqlmap in the process, so that each accepts the others' Databases and shares their queues. */
export function processWide<T>(name: string, value: T): T {
  return ((globalThis as Record<symbol, T>)[Symbol.for(`sqlmap.${INTERNALS}.${name}`)] ??= value);
}
