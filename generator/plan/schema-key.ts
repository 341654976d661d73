import { columnsBelow } from "../../runtime/naming/assign.js";
import type { Assignment } from "../../runtime/naming/shape.js";
import { Closure } from "../model/closure.js";
import { present, same, tableOf } from "../model/dependencies.js";
import type { Columns } from "./columns.js";

/** The primary key of the table that an object's columns come from, if that identifies the object. */
export function schemaKey(assignment: Assignment, columns: Columns): number[] | undefined {
  const { dependencies, fromItems } = columns.description;
  const own = [...assignment.columns.values()];
  const unmerged = own.filter((index) => !columns.at(index).sides);
  // A merged USING column has the value of the join's first side, which a nested property is not.
  const anchors = unmerged.length > 0 || assignment.item !== undefined ? unmerged : own;
  const below = collectionColumns(assignment).filter((index) => !columns.at(index).sides);
  const key = dependencies.tableKeys?.keys.find(({ item, row }) => {
    const isOfItem = (index: number): boolean => columns.at(index).items.includes(item);
    const isOfTable = (index: number): boolean =>
      tableOf(dependencies.columns[index]!, dependencies.tables)?.start === row;
    const isClaimed = assignment.item === item && fromItems[item]!.isTable;
    if (below.some(isOfItem) || !(isClaimed || anchors.some(isOfTable))) return false;
    return own.every((index) => {
      const { items, sides } = columns.at(index);
      const isComputed = items.length === 0;
      if (!isComputed && !isOfItem(index)) return false;
      // A view or a subquery can give several values for one row of its table.
      const ofRow = new Closure(dependencies, [same(row), present(row)], { proven: !isComputed });
      return sides !== undefined || ofRow.determines(dependencies.columns[index]!);
    });
  });
  for (const index of key?.columns ?? []) if (index >= 0) columns.taken.add(index);
  return key && [...key.columns];
}

function collectionColumns({ children }: Assignment): number[] {
  return [...children].flatMap(([member, child]) =>
    member.nested!.kind === "many" ? columnsBelow(child) : collectionColumns(child),
  );
}
