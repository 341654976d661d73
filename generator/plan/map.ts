import { columnsLabelled } from "../../runtime/naming/labels.js";
import type { Located } from "../model/declarations.js";
import { elementOf, isObject } from "../model/properties.js";
import type { ResultPlan, RowSource } from "../model/result-plan.js";
import type { TypeUse } from "../model/types.js";
import { type Columns, NO_NULL_FACTS } from "./columns.js";
import { comparedColumns } from "./compared-columns.js";
import { isRecordType, isStructured } from "./conversion.js";
import { mapWithoutKey } from "./problems/mapping.js";
import { unusableTree } from "./problems/trees.js";
import { assignRoot, planRows, planScalar } from "./rows.js";
import { Shapes } from "./shapes.js";
import { treeName } from "./tree.js";

export function planMap(keyUse: TypeUse, valueUse: TypeUse, columns: Columns): ResultPlan | undefined {
  const { statement, context } = columns;
  const { keyColumn, valueColumn, handler } = statement;
  if (!keyColumn) {
    context.report(mapWithoutKey(context.subject, columns.description.columns.length), statement.returns.location);
    return undefined;
  }
  const keyIndex = rootColumn(keyColumn, elementOf(valueUse) ?? valueUse, columns) ?? columns.labelled(keyColumn);
  const valueIndex = valueColumn && columns.labelled(valueColumn);
  if (keyIndex === undefined || (valueColumn && valueIndex === undefined)) return undefined;
  const key = columns.read(keyIndex, { name: "the Map's key", use: keyUse }, NO_NULL_FACTS);
  const soleValue = columns.description.columns.length === 2 ? 1 - keyIndex : undefined;
  const grouped = groupedElement(valueUse, valueIndex ?? soleValue, columns);
  const use = grouped ?? valueUse;
  const mapKey = { index: keyIndex, isGroup: grouped !== undefined };
  let source: RowSource | undefined;
  if (handler) source = { kind: "handler", handler };
  else
    source = valueIndex === undefined ? planRows(use, columns, mapKey) : planScalar(use, valueIndex, columns, mapKey);
  const label = columns.at(keyIndex).label;
  if (!key || !source) return undefined;
  const tree = "tree" in source ? source.tree : undefined;
  if (tree && tree.own.key.includes(keyIndex) !== tree.parent.key.includes(keyIndex)) {
    const fault = `each key of the Map has trees of its own, and "${label}" parts children from their parents`;
    return columns.fail(unusableTree(context.subject, treeName(use), fault, "Return an array of the roots."));
  }
  const isSet = grouped !== undefined && valueUse.type.kind === "set";
  if (isSet && source.kind === "eachRow" && source.node.kind === "column") source = { ...source, kind: "eachValue" };
  // Only a group or a fold gathers several rows under one key, and a handler must not see an added column.
  const gathers = !handler && (grouped !== undefined || source.kind === "byKey");
  const compared = gathers ? comparedColumns([keyIndex], columns, columns.rootEntities)[0]! : keyIndex;
  const kind = isSet ? "setGroups" : grouped ? "groups" : "map";
  return { kind: "rows", source, returns: { kind, key, compared, label } };
}

/** Of several columns with one label, the one that the root reads, or else the one from the root's FROM item. */
function rootColumn({ value }: Located<string>, use: TypeUse, columns: Columns): number | undefined {
  const { description, statement, context } = columns;
  const labels = description.columns.map(({ label }) => label);
  const namesakes = columnsLabelled(value, labels);
  if (namesakes.length < 2 || !isObject(use) || statement.handler || statement.valueColumn) return undefined;
  const own = [...assignRoot(use, new Shapes(context.names), columns).root.columns.values()];
  const items = own.filter((index) => !columns.at(index).sides).flatMap((index) => columns.at(index).items);
  const read = namesakes.filter((index) => own.includes(index));
  const ofItem = namesakes.filter((index) => columns.at(index).items.some((item) => items.includes(item)));
  return [read, ofItem].find((found) => found.length === 1)?.[0];
}

/** The `V` of `Map<K, V[]>` or `Map<K, Set<V>>`, unless one column holds each whole collection. */
function groupedElement({ type }: TypeUse, index: number | undefined, columns: Columns): TypeUse | undefined {
  if (type.kind !== "array" && type.kind !== "set") return undefined;
  const { element } = type;
  const { handler, valueColumn, singleValueResult } = columns.statement;
  if (handler) return handler.gives === "grouped" ? element : undefined;
  const column = index === undefined ? undefined : columns.at(index).type;
  const isWhole =
    type.kind === "set"
      ? column && isStructured(column)
      : column?.kind === "array" &&
        !elementOf(element) &&
        (!isObject(element) || valueColumn || isRecordType(column.element));
  return isWhole || singleValueResult ? undefined : element;
}
