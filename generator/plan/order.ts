import type { Assignment } from "../../runtime/naming/shape.js";
import { Closure } from "../model/closure.js";
import { type Dependencies, same, type Variable } from "../model/dependencies.js";
import type { Description } from "../model/description.js";
import { addableAt } from "../model/table-keys.js";

/** The columns that have one value for each root: its own, and those of its to-one children. */
function columnsOfOne({ columns, children }: Assignment): number[] {
  const toOne = [...children].filter(([member]) => member.nested!.kind === "one");
  return [...columns.values(), ...toOne.flatMap(([, child]) => columnsOfOne(child))];
}

/** Whether ORDER BY reaches the root's whole key before anything that can differ between the rows of one root. */
export function keepsRootsAdjacent(
  { orderBy, columns, fromItems, dependencies }: Description,
  root: Assignment,
  key: readonly number[],
): boolean {
  if (key.some((index) => index < 0)) return sortsByKey(dependencies, key);
  const constant = columnsOfOne(root);
  const tables = key.flatMap((index) => columns[index]!.items.slice(0, 1)).filter((item) => fromItems[item]!.isTable);
  const unordered = new Set(key);
  for (const term of orderBy) {
    const isConstant =
      term.columns.some((index) => constant.includes(index)) || term.items?.every((item) => tables.includes(item));
    if (!isConstant) return false;
    for (const index of term.columns) unordered.delete(index);
    if (unordered.size === 0) return true;
  }
  return false;
}

/** The same for a key that is not selected, so that no term's result columns can show it. */
function sortsByKey(dependencies: Dependencies, key: readonly number[]): boolean {
  const { columns, orderBy, tableKeys } = dependencies;
  const variables = key.map((index) => columns[index] ?? addableAt(index, tableKeys)!.variable);
  const given = (known: readonly Variable[]): Closure => new Closure(dependencies, known.map(same), { proven: true });
  const ofKey = given(variables);
  const end = orderBy.findIndex((term) => !ofKey.determines(term));
  return given(end < 0 ? orderBy : orderBy.slice(0, end)).determines(...variables);
}
