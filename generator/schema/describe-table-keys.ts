import { comparisonEntries } from "../model/comparisons.js";
import type { ResultColumn } from "../model/description.js";
import type { AddableColumn, TableKeys } from "../model/table-keys.js";
import type { KeyCandidate, UnselectedColumn } from "../sql/columns/primary-keys.js";
import type { TypedEngine } from "./describe-conditionals.js";

/** Keeps the keys that are selected, or that the server lets us add between `before` and `after`. */
export async function tableKeys(
  { engine, typeOf }: TypedEngine,
  candidates: readonly KeyCandidate[],
  columns: readonly ResultColumn[],
  [before, after]: readonly [string, string],
): Promise<TableKeys> {
  const addable: AddableColumn[] = [];
  const unselected = (key: KeyCandidate): UnselectedColumn[] => key.columns.filter((one) => typeof one !== "number");

  async function tryToAdd(wanted: readonly UnselectedColumn[]): Promise<boolean> {
    if (wanted.length === 0) return true;
    const answer = await engine.describe(before + comparisonEntries(wanted.map(({ source }) => source)) + after);
    if (!answer.ok || answer.fields.length < columns.length + wanted.length) return false;
    for (const [position, column] of wanted.entries()) {
      const type = await typeOf(answer.fields.at(position - wanted.length)!.typeId);
      const { span } = columns.find(({ items }) => items.includes(column.items[0]!))!;
      addable.push({ ...column, type, span });
    }
    return true;
  }

  const read = candidates.filter(({ item }) => columns.some(({ items }) => items.includes(item)));
  // GROUP BY, for one, takes the keys of some tables and refuses the others.
  if (!(await tryToAdd(read.flatMap(unselected))) && read.length > 1) {
    for (const key of read) await tryToAdd(unselected(key));
  }
  const keys = read.flatMap((key) => {
    const positionOf = ({ variable }: UnselectedColumn): number =>
      addable.findIndex((one) => one.variable === variable);
    if (unselected(key).some((column) => positionOf(column) < 0)) return [];
    return [{ ...key, columns: key.columns.map((one) => (typeof one === "number" ? one : -1 - positionOf(one))) }];
  });
  return { keys, addable, before, after };
}
