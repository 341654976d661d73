import { present } from "../../../../model/dependencies.js";
import type { Columns } from "../../../columns.js";
import { joinedSiblings } from "../../../problems/folding.js";
import type { ResultObject } from "../objects.js";
import { arrange } from "./arrange.js";
import { rewrite } from "./rewrite.js";
import { SourceText } from "./source-text.js";

/** The server sends every pairing of the elements of two collections that are joined side by side. */
export function checkSiblings(root: ResultObject, columns: Columns): void {
  const collections = root.tree.filter(({ kind, key }) => kind === "many" && key.length > 0);
  const pair = collections
    .flatMap((one, index) => collections.slice(index + 1).map((other) => [one, other] as const))
    .find(([one, other]) => !one.tree.includes(other) && multiply(one, other, columns));
  if (!pair) return;
  const [one, other] = pair;
  // A LIMIT would count other rows after the rewrite.
  const outline = columns.description.limit ? undefined : columns.description.dependencies.outline;
  const arrangement = outline && arrange(root, outline, columns);
  const source = arrangement && new SourceText(columns, outline);
  const edits = source && rewrite(arrangement, outline, columns, (phrase) => source.spell(phrase));
  const sql = edits && source.edited(edits);
  const keepsOrder = arrangement?.keepsOrder === true;
  const fix = edits && sql && keepsOrder && arrangement.isProven ? source.sourceEdits(edits) : undefined;
  columns.context.report(
    {
      ...joinedSiblings(columns.context.subject, one.name, other.name, sql, keepsOrder),
      ...(fix && { fixes: [{ title: "Select the collections as nested records", edits: fix }] }),
      concerns: [...one.concerns, ...other.concerns],
    },
    columns.locationOf(other.anchors.find((index) => index >= 0) ?? other.fields[0]?.column.index ?? 0),
  );
}

function multiply(one: ResultObject, other: ResultObject, columns: Columns): boolean {
  const { itemRows } = columns.description.dependencies;
  const rowsOf = ({ fields }: ResultObject): number[] =>
    fields.flatMap(({ column }) => columns.at(column.index).items.flatMap((item) => itemRows[item]!));
  const [rows, otherRows] = [rowsOf(one), rowsOf(other)];
  // Columns of one item that come from no table, as those of a UNION, may never be filled in the same row.
  const areApart =
    one.table && other.table
      ? one.table !== other.table
      : rows.length > 0 && otherRows.length > 0 && !rows.some((row) => otherRows.includes(row));
  if (!areApart) return false;
  const keyOf = (object: ResultObject): number[] => object.key.map((index) => object.variableAt(index));
  const both = [one, other].flatMap((object) => object.presence.map((index) => present(object.variableAt(index))));
  const [ofOne, ofOther] = [one.determiner(both), other.determiner(both)];
  if (ofOne(...keyOf(other)) || ofOther(...keyOf(one))) return false;
  let common = one;
  while (!common.tree.includes(other)) common = common.parent!;
  // A row that both hang from, below their parent, can choose between them.
  const ofCommon = common.determiner(both);
  return !columns.description.dependencies.rows.some((row) => ofOne(row) && ofOther(row) && !ofCommon(row));
}
