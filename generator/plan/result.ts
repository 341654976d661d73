import type { ResultPlan, RowsReturn } from "../model/result-plan.js";
import { elementOf } from "../model/properties.js";
import type { Columns } from "./columns.js";
import { planCount } from "./count.js";
import { planMap } from "./map.js";
import { idlePrefix, keyWithoutMap } from "./problems/mapping.js";
import { planRows } from "./rows.js";

/** From a statement's rows or count to what its method returns. */
export function planResult(columns: Columns): ResultPlan | undefined {
  const result = planReturn(columns);
  const { columnPrefix } = columns.statement;
  if (result && columnPrefix && columns.rootEntities.length === 0) {
    columns.context.report(idlePrefix(columns.context.subject), columnPrefix.location);
  }
  return result;
}

function planReturn(columns: Columns): ResultPlan | undefined {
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

function returnKind({ statement }: Columns): Exclude<RowsReturn["kind"], "map" | "groups" | "setGroups"> {
  const { returns, handler, singleValueResult } = statement;
  const { use } = returns;
  if (returns.kind === "stream") return "stream";
  if (handler?.gives === "entry") return "entries";
  const isWhole = handler ? handler.gives !== "element" : singleValueResult;
  if (!isWhole && elementOf(use)) return use.type.kind === "set" ? "set" : "list";
  return use.allowsNull ? "oneOrNull" : use.allowsUndefined || use.type.kind === "void" ? "oneOrUndefined" : "one";
}
