import { softened } from "./null-causes.js";
import { type Column, mapColumns, type Source } from "./scope.js";
import { NEVER, ofAnotherRow, oneOf, UNKNOWN, type Value, withCategory } from "./value.js";
import type { Write } from "./written-column.js";

/**
 * The target's row after an INSERT, an UPDATE, or an INSERT and its DO UPDATE. A column that keeps its value keeps its
 * identity, and what WHERE said of it.
 */
export function writtenRow(target: Source, writes: readonly Write[]): Source {
  return rowOf(target, writes, (values) => {
    // A column that DO UPDATE leaves alone most likely holds what an earlier run of this statement gave it.
    return values.length === 1 ? values[0] : oneOf(values.map((value) => ofAnotherRow(value ?? UNKNOWN)));
  });
}

/** Which of its WHEN clauses a MERGE takes is unknown, so their values can lead to warnings only. */
export function mergedRow(target: Source, writes: readonly Write[]): Source {
  return rowOf(target, writes, (values) => softened(oneOf([UNKNOWN, ...values.map((value) => value ?? UNKNOWN)])));
}

function rowOf(
  target: Source,
  writes: readonly Write[],
  combine: (values: readonly (Value | undefined)[]) => Value | undefined,
): Source {
  const { table } = target;
  return mapColumns(target, (column) => {
    const changed = (value: Value): Column => ({
      ...column,
      key: `${column.key}/new`,
      value: withCategory(value, column.value.category),
    });
    const written = writes.map(({ columns }) => columns.find(({ name }) => !column.isRow && name === column.name));
    const values = written.map((one) => (!one || one.mayBeFilled || one.stored.notNull ? UNKNOWN : one.value));
    // A row written through a view need not be one that the view would show.
    if (!table || table.kind === "view" || table.kind === "foreign")
      return changed(softened(combine(values) ?? UNKNOWN));
    const stored = table.columns.find(({ name }) => name === column.origin?.name);
    if (!stored) return column;
    if (stored.notNull && stored.provenBelow !== false) return changed(NEVER);
    if (column.value.own === "unknown") return changed(UNKNOWN);
    const value = combine(values);
    // What a trigger leaves alone rests on a reading of its body, which is enough for a warning only.
    if (table.rewritesRows)
      return value
        ? changed(softened(value))
        : { ...column, value: withCategory(softened(column.value), column.value.category) };
    return value ? changed(value) : column;
  });
}
