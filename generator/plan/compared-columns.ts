import { isCitext } from "../model/comparisons.js";
import type { Columns } from "./columns.js";
import type { Problem } from "./problems/problem.js";
import { splitKey } from "./problems/unused.js";

/**
 * The columns by which a fold compares a key. Where the server holds two spellings equal, or the key is not selected,
 * that is an added column: number `n` of those stands for `columns.compared[n]`, and they follow the `sideColumns`.
 */
export function comparedColumns(key: readonly number[], columns: Columns, concerns: Problem["concerns"]): number[] {
  const { description, context, compared } = columns;
  const { sideColumns = [], comparisons, looselyCollated = [] } = description.addedColumns ?? {};
  return key.map((index) => {
    if (index < 0 || comparisons?.expressions[index] !== undefined) {
      if (!compared.includes(index)) compared.push(index);
      return description.columns.length + sideColumns.length + compared.indexOf(index);
    }
    const column = columns.at(index);
    // As part of a longer key, a reference belongs to its own row, which has one spelling.
    const cause = isCitext(column.type) ? "citext" : key.length === 1 && looselyCollated.includes(index) && "collation";
    if (cause) context.report({ ...splitKey(context.subject, column, cause), concerns }, columns.locationOf(index));
    return index;
  });
}
