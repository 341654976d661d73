import type { Fold } from "../fold/fold.js";
import { eachRow } from "../fold/roots.js";
import { columnError, columnReader } from "../reducers/column-reader.js";
import { unknownColumn } from "../reducers/column-types.js";
import type { Field } from "../statement.js";
import { adHocZone } from "../values/zone.js";

/** One record for each row, with each column under its label. */
export function foldRecords(fields: readonly Field[]): Fold<Record<string, unknown>> {
  const columns = fields.map(({ label }, index) => {
    if (fields.findIndex((other) => other.label === label) < index)
      throw columnError(label, "is in the result twice. Give each column its own label.");
    return { label, read: columnReader(fields, index, unknownColumn, adHocZone()) };
  });
  // A copy of this has its own `__proto__`, if that is a label, so assigning to it sets no prototype.
  const blank: Record<string, unknown> = Object.fromEntries(columns.map(({ label }) => [label, null]));
  return eachRow((row) => {
    const record = { ...blank };
    for (const { label, read } of columns) record[label] = read(row);
    return record;
  })(fields);
}
