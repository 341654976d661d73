import type { RowHandler } from "../model/declarations.js";
import type { ResultPlan, RowSource, RowsReturn } from "../model/result-plan.js";
import { elementOf, isObject } from "../model/properties.js";
import type { TypeUse } from "../model/types.js";
import { type Columns, NO_NULL_FACTS } from "./columns.js";
import { comparedColumns } from "./compared-columns.js";
import { planCount } from "./count.js";
import { keyWithoutMap, mapWithoutKey } from "./problems/mapping.js";
import { planRows, planScalar } from "./rows.js";

/** From a statement's rows or count to what its method returns. */
export function planResult(columns: Columns): ResultPlan | undefined {
  const { statement, context, description } = columns;
  const { returns, handler, keyColumn, valueColumn, singleValueResult } = statement;
  const { type } = returns.use;
  if (description.columns.length === 0 || (type.kind === "void" && !handler)) return planCount(statement, context);
  const isMap = returns.kind === "promise" && type.kind === "map" && (keyColumn !== undefined || !singleValueResult);
  const hasOwnKeys = handler && handler.gives !== "element" && handler.gives !== "grouped";
  const idle = !isMap || hasOwnKeys ? (keyColumn ?? valueColumn) : handler && valueColumn;
  if (idle) context.report(keyWithoutMap(context.subject), idle.location);
  if (isMap && !hasOwnKeys) return planMap(type.key, type.value, columns);

  const kind = returnKind(columns);
  if (handler) return { kind: "rows", source: { kind: "handler", handler }, returns: { kind } };
  const source = planRows(kind === "list" || kind === "set" ? elementOf(returns.use)! : returns.use, columns);
  const isScalarSet = kind === "set" && source?.kind === "eachRow" && source.node.kind === "column";
  return (
    source && {
      kind: "rows",
      source: isScalarSet ? { kind: "eachValue", node: source.node } : source,
      returns: { kind },
    }
  );
}

function returnKind({ statement }: Columns): Exclude<RowsReturn["kind"], "map" | "groups"> {
  const { returns, handler, singleValueResult } = statement;
  const { use } = returns;
  if (returns.kind === "stream") return "stream";
  if (handler?.gives === "entry") return "entries";
  const isWhole = handler ? handler.gives !== "element" : singleValueResult;
  if (!isWhole && elementOf(use)) return use.type.kind === "set" ? "set" : "list";
  return use.allowsNull ? "oneOrNull" : use.allowsUndefined || use.type.kind === "void" ? "oneOrUndefined" : "one";
}

function planMap(keyUse: TypeUse, valueUse: TypeUse, columns: Columns): ResultPlan | undefined {
  const { statement, context } = columns;
  const { keyColumn, valueColumn, handler } = statement;
  if (!keyColumn) {
    context.report(mapWithoutKey(context.subject, columns.description.columns.length), statement.returns.location);
    return undefined;
  }
  const keyIndex = columns.labelled(keyColumn);
  const valueIndex = valueColumn && columns.labelled(valueColumn);
  if (keyIndex === undefined || (valueColumn && valueIndex === undefined)) return undefined;
  const key = columns.read(keyIndex, { name: "the Map's key", use: keyUse }, NO_NULL_FACTS);
  const soleValue = columns.description.columns.length === 2 ? 1 - keyIndex : undefined;
  const grouped = groupedElement(valueUse, valueIndex ?? soleValue, handler, columns);
  const use = grouped ?? valueUse;
  let source: RowSource | undefined;
  if (handler) source = { kind: "handler", handler };
  else source = valueIndex === undefined ? planRows(use, columns, keyIndex) : planScalar(use, valueIndex, columns);
  const label = columns.at(keyIndex).label;
  if (!key || !source) return undefined;
  // Only a group or a fold gathers several rows under one key, and a handler must not see an added column.
  const gathers = !handler && (grouped !== undefined || source.kind === "byKey");
  const compared = gathers ? comparedColumns([keyIndex], columns, columns.rootEntities)[0]! : keyIndex;
  return { kind: "rows", source, returns: { kind: grouped ? "groups" : "map", key, compared, label } };
}

/** The `V` of `Map<K, V[]>`, unless one column holds each whole array. */
function groupedElement(
  use: TypeUse,
  index: number | undefined,
  handler: RowHandler | undefined,
  columns: Columns,
): TypeUse | undefined {
  if (use.type.kind !== "array") return undefined;
  const { element } = use.type;
  if (handler) return handler.gives === "grouped" ? element : undefined;
  const isArrayColumn = index !== undefined && columns.at(index).type.kind === "array";
  const isWhole = isArrayColumn && !elementOf(element) && (!isObject(element) || columns.statement.valueColumn);
  return isWhole || columns.statement.singleValueResult ? undefined : element;
}
