import type { Assignment } from "../../runtime/naming/shape.js";
import type { Description } from "../model/description.js";

/** The columns that have one value for each root: its own, and those of its to-one children. */
function columnsOfOne({ columns, children }: Assignment): number[] {
  const toOne = [...children].filter(([member]) => member.nested!.kind === "one");
  return [...columns.values(), ...toOne.flatMap(([, child]) => columnsOfOne(child))];
}

/** Whether ORDER BY reaches the root's whole key before anything that can differ between the rows of one root. */
export function keepsRootsAdjacent(
  { orderBy, columns, fromItems }: Description,
  root: Assignment,
  key: readonly number[],
): boolean {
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
