import type { Description, ResultColumn, Witnessed } from "../model/description.js";
import type { Edit } from "../sql/edits.js";
import type { Engine } from "./engine.js";

/**
 * A merged USING column has a value even where its outer join found no row. So the statement is offered once more, with
 * the joined table's own column added last, where it leaves ordinals and labels as they are.
 */
export async function witnessed(
  engine: Engine,
  columns: Description["columns"],
  sqlWith: (edit: Edit) => string,
): Promise<Witnessed | undefined> {
  const hidden = columns.flatMap((column) =>
    (column.sides ?? []).filter((side) => !side.isMirrored).map((side) => ({ column, side })),
  );
  if (hidden.length === 0) return undefined;
  const witnesses = hidden.map(
    ({ column: { type, span }, side: { item, reference, nullability } }, index): ResultColumn => ({
      ...{ type, span, nullability },
      label: `joined ${index + 1}`,
      form: "labelled",
      items: [item],
      source: reference,
    }),
  );
  const { end } = columns.at(-1)!.span;
  const sql = sqlWith({
    start: end,
    end,
    text: witnesses.map(({ source, label }) => `, ${source} as "${label}"`).join(""),
  });
  // GROUP BY, for one, refuses the added column.
  const answer = await engine.describe(sql);
  const labels = [...columns, ...witnesses].map(({ label }) => label);
  return answer.ok && answer.fields.map(({ name }) => name).join("\0") === labels.join("\0")
    ? { sql, witnesses }
    : undefined;
}
