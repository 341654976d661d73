import { afterPrefix, segmentsOf } from "../../../runtime/naming/labels.js";
import { startingWith } from "../../../runtime/naming/prefixes.js";
import type { Columns } from "../columns.js";
import type { Unfilled } from "./unfilled.js";

/** The columns that nothing takes. A second selection of a taken column does not count. */
export function unusedColumns({ description, taken }: Columns): number[] {
  const { columns } = description;
  const spell = (index: number): string => `${columns[index]!.source}\0${columns[index]!.label}`;
  const used = new Set([...taken].map(spell));
  return [...columns.keys()].filter((index) => !used.has(spell(index)));
}

/** What is left of a column's label for the property's entity; undefined if the column is out of that entity's reach. */
export function offeredName({ prefix, assignment }: Unfilled, index: number, columns: Columns): string | undefined {
  const { label, items, form } = columns.at(index);
  const own = assignment.prefixed?.find((column) => column.index === index);
  if (own) return own.name;
  if (!prefix.endsWith("$")) {
    const isClaimed = items.length > 0 && items.every((item) => columns.claimedItems.has(item));
    if (isClaimed && form !== "labelled" && columns.description.fromItems.length > 1) return undefined;
    return startingWith(prefix, [{ index, name: label }])[0]?.name;
  }
  const path = segmentsOf(prefix.slice(0, -1));
  const ofItem = assignment.item !== undefined && items.includes(assignment.item) ? label : undefined;
  return afterPrefix(label, path) ?? afterPrefix(label, path.slice(-1)) ?? ofItem;
}
