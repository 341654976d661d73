import { MappingError } from "../errors.js";
import type { Branch, RowReader } from "../fold/children.js";
import { keyOf } from "../fold/key-index.js";
import { foldAdjacent } from "../fold/roots.js";
import type { Key } from "../rows/row.js";
import type { FoldFactory } from "../fold/fold.js";

/** Two generations of this many keys are kept, so that memory stays bounded. */
const GENERATION = 50_000;

/** No build has checked the ORDER BY of ad hoc SQL, so this fold throws if a root's key appears again. */
export function foldCheckedAdjacent<T>(key: readonly number[], open: RowReader<Branch<T>>): FoldFactory<T> {
  let older = new Set<Key>();
  let newer = new Set<Key>();
  return foldAdjacent(key, (row) => {
    const rootKey = keyOf(row, key);
    if (newer.has(rootKey) || older.has(rootKey)) {
      throw new MappingError(
        "the rows of one result are not adjacent, so it cannot be streamed. ORDER BY its key first.",
      );
    }
    if (newer.add(rootKey).size === GENERATION) [older, newer] = [newer, new Set()];
    return open(row);
  });
}
