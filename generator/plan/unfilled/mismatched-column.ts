import { matches } from "../../../runtime/naming/labels.js";
import type { Columns } from "../columns.js";
import { conversionFor } from "../conversion.js";
import type { Unfilled } from "./unfilled.js";
import { offeredName, unusedColumns } from "./unused-columns.js";

/** The unused column that has a nested property's name, and a type that cannot hold it. */
export function mismatchedColumnOf(unfilled: Unfilled, columns: Columns): number | undefined {
  const { name, use, relation } = unfilled.property;
  const named = { name, column: columns.context.names.column(unfilled.property, "read") };
  return unusedColumns(columns).find((index) => {
    const { type, form } = columns.at(index);
    const offered = offeredName(unfilled, index, columns);
    // Beside an annotation, a table's column of that name is the foreign key of a join that is not selected.
    if (offered === undefined || (relation?.kind === "one" && form === "star")) return false;
    return matches(named, offered) && !conversionFor(use, type, "read");
  });
}
