import { joinKey, narrow, proven } from "../walk/facts.js";
import { findRange } from "../walk/resolve.js";
import { assuming, type Column, type Scope } from "../walk/scope.js";
import type { Value } from "../walk/value.js";

export interface RowField {
  readonly name: string;
  readonly column: Column;
  /** Where the row itself is not NULL. */
  readonly value: Value;
}

/** The fields of a whole row, as in `to_json(s)` or `array_agg(s)`; undefined unless all are known. */
export function rowFields(row: Column, scope: Scope): RowField[] | undefined {
  const range = findRange(scope, row.qualifier);
  if (!range || range.open) return undefined;
  const { columns } = range;
  // A function that gives a plain value has that value for its row.
  if (columns.length === 1 && !columns[0]!.origin && !columns[0]!.definition) return undefined;
  const { facts } = assuming(scope, proven(row.value.nulledBy.map(joinKey)));
  return columns.map((column) => ({ name: column.name!, column, value: narrow(column.value, column.key, facts) }));
}
