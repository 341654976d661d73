import type { Key } from "../rows/row.js";
import type { FoldFactory } from "./fold.js";
import { type Branch, Branches, Leaves, type RowReader } from "./children.js";
import { keyOf } from "./key-index.js";

/** One result for each row. */
export function eachRow<T>(read: RowReader<T>): FoldFactory<T> {
  return () => {
    const results: T[] = [];
    return { add: (row) => void results.push(read(row)), take: () => results.splice(0), finish: () => results };
  };
}

/** One result for each value of the first column; for a Set, which would keep two equal Dates apart. */
export function eachValue<T>(read: RowReader<T>): FoldFactory<T> {
  return () => {
    const values = new Leaves(read);
    return { add: (row) => values.add(row.key(0), row), finish: () => values.finish() };
  };
}

/** One result for each key, from rows in any order. */
export function foldByKey<T>(key: readonly number[], open: RowReader<Branch<T>>): FoldFactory<T> {
  return () => {
    const roots = new Branches(open);
    return { add: (row) => roots.add(keyOf(row, key), row), finish: () => roots.finish() };
  };
}

/** One result for each run of rows with one key. It holds one root at a time, for streams. */
export function foldAdjacent<T>(key: readonly number[], open: RowReader<Branch<T>>): FoldFactory<T> {
  return () => {
    const whole: T[] = [];
    let root: Branch<T> | undefined;
    let rootKey: Key = null;
    return {
      add(row) {
        const rowKey = keyOf(row, key);
        if (!root || rowKey !== rootKey) {
          if (root) whole.push(root.finish());
          root = open(row);
          rootKey = rowKey;
        }
        root.add(row);
      },
      take: () => whole.splice(0),
      finish: () => (root ? [...whole, root.finish()] : whole),
    };
  };
}

/** One `[key, results]` entry for each value of a column, with a fold of its own. */
export function groupBy<K, V>(column: number, readKey: RowReader<K>, fold: FoldFactory<V>): FoldFactory<[K, V[]]> {
  return (fields) =>
    foldByKey<[K, V[]]>([column], (first) => {
      const key = readKey(first);
      const group = fold(fields);
      return { add: (row) => group.add(row), finish: () => [key, group.finish()] };
    })(fields);
}
