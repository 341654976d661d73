import type { AddedColumns, Description, ResultColumn } from "../model/description.js";
import type { Edit } from "../sql/edits.js";
import { comparisons, looselyCollated, MARK } from "./describe-comparisons.js";
import type { Engine } from "./engine.js";

/** The columns that a plan may add to the statement. They go last, where they leave ordinals and labels as they are. */
export async function addedColumns(
  engine: Engine,
  columns: Description["columns"],
  sqlWith: (edit: Edit) => string,
): Promise<AddedColumns | undefined> {
  if (columns.length === 0) return undefined;
  const { end } = columns.at(-1)!.span;
  const append = (text: string): string => sqlWith({ start: end, end, text });
  const sideColumns = await selectableSides(engine, columns, append);
  const withEntries = (text: string): string => append(entriesOf(sideColumns) + text);
  const sql = withEntries("");
  const compared = await comparisons(engine, columns, labelsOf([...columns, ...sideColumns]), withEntries);
  const loose = await looselyCollated(engine, sql);
  if (sideColumns.length === 0 && !compared && loose.length === 0) return undefined;
  return {
    sql,
    sideColumns,
    ...(compared && { comparisons: compared }),
    ...(loose.length > 0 && { looselyCollated: loose }),
  };
}

/** The statement's text before and after the place for further select-list entries. */
export function textAroundAdded(
  columns: Description["columns"],
  added: AddedColumns | undefined,
  sqlWith: (edit: Edit) => string,
): [string, string] {
  const { end } = columns.at(-1)!.span;
  const [before = "", after = ""] = sqlWith({
    start: end,
    end,
    text: entriesOf(added?.sideColumns ?? []) + MARK,
  }).split(MARK);
  return [before, after];
}

/** A merged USING column has a value even where its outer join found no row, and the joined table's own has none. */
async function selectableSides(
  engine: Engine,
  columns: Description["columns"],
  append: (text: string) => string,
): Promise<ResultColumn[]> {
  const hidden = columns.flatMap((column) =>
    (column.sides ?? []).filter((side) => !side.isMirrored).map((side) => ({ column, side })),
  );
  if (hidden.length === 0) return [];
  const sideColumns = hidden.map(
    ({ column: { type, span }, side: { item, reference, nullability } }, index): ResultColumn => ({
      ...{ type, span, nullability },
      label: `joined ${index + 1}`,
      form: "labelled",
      items: [item],
      source: reference,
    }),
  );
  // GROUP BY, for one, refuses the added column.
  const answer = await engine.describe(append(entriesOf(sideColumns)));
  const labels = labelsOf([...columns, ...sideColumns]);
  return answer.ok && answer.fields.map(({ name }) => name).join("\0") === labels.join("\0") ? sideColumns : [];
}

function entriesOf(sideColumns: readonly ResultColumn[]): string {
  return sideColumns.map(({ source, label }) => `, ${source} as "${label}"`).join("");
}

function labelsOf(columns: readonly ResultColumn[]): string[] {
  return columns.map(({ label }) => label);
}
