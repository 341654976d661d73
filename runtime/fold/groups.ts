// These make the values of a returned Map.
import type { FoldFactory } from "./fold.js";
import { Leaves, type RowReader } from "./children.js";
import { toGroups } from "./results.js";

/** Leaves out the rows in which all these columns are NULL, since an outer join found nothing for them. */
export function skipAbsent<T>(presence: readonly number[], factory: FoldFactory<T>): FoldFactory<T> {
  return (fields) => {
    const fold = factory(fields);
    return {
      add(row) {
        if (presence.some((column) => !row.isNull(column))) fold.add(row);
      },
      finish: () => fold.finish(),
    };
  };
}

/** `eachValue`, for a column other than the first. */
export function eachValueAt<T>(column: number, read: RowReader<T>): FoldFactory<T> {
  return () => {
    const values = new Leaves(read);
    return { add: (row) => values.add(row.key(column), row), finish: () => values.finish() };
  };
}

export function toSetGroups<K, V>(groups: [K, V[]][]): Map<K, Set<V>> {
  return new Map(Array.from(toGroups(groups), ([key, values]) => [key, new Set(values)]));
}
