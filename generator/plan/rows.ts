import { assignColumns, foldsRows, identityColumns } from "../../runtime/naming/assign.js";
import type { Assigned, Assignment, Tie } from "../../runtime/naming/shape.js";
import { isJsonType } from "../../runtime/values/table.js";
import { locate } from "../model/location.js";
import type { RowSource } from "../model/plan.js";
import { isObject } from "../model/properties.js";
import type { TypeUse } from "../model/types.js";
import { type Columns, NO_KNOWLEDGE } from "./columns.js";
import type { Problem } from "./context.js";
import { builtInName, isStructured } from "./conversion.js";
import { EntityPlanner } from "./entity.js";
import { requireKey } from "./keys.js";
import { keepsRootsAdjacent } from "./order.js";
import * as problems from "./problems/mapping.js";
import { Shapes } from "./shapes.js";

/** How to make values of one type from a statement's rows. `keyColumn` is a returned Map's. */
export function planRows(use: TypeUse, columns: Columns, keyColumn?: number): RowSource | undefined {
  const { description, context } = columns;
  const others = [...description.columns.keys()].filter((index) => index !== keyColumn);
  const sole = others.length === 1 ? others[0] : others.length === 0 ? keyColumn : undefined;
  if (!isObject(use)) return planScalar(use, sole, columns);

  const shapes = new Shapes(context.names);
  const offered = description.columns.map((column) => ({ ...column, structured: isStructured(column.type) }));
  const assigned = assignColumns(shapes.of(use), offered, description.fromItems);
  const { root } = assigned;
  const takesSole = root.children.size > 0 || [...root.columns.values()].some((index) => index === sole);
  const isDocument =
    sole !== undefined &&
    isJsonType(builtInName(columns.at(sole).type)) &&
    (!takesSole || columns.statement.singleValueResult);
  if (isDocument) return planScalar(use, sole, columns);

  reportLeftovers(assigned, use, columns, keyColumn);
  const node = new EntityPlanner(columns, shapes).plan(use, root, {
    path: "result",
    prefix: "",
    above: [],
    knowledge: NO_KNOWLEDGE,
  });
  if (!foldsRows(root)) return node && { kind: "eachRow", node };
  const ownKey = requireKey(use, root, shapes, columns);
  const key = ownKey && identityColumns(shapes.of(use), root, ownKey);
  // Within one table, the key decides the variant.
  const isOfTable = (index: number): boolean =>
    columns.at(index).items.some((item) => description.fromItems[item]!.isTable);
  checkFold(root, ownKey?.every(isOfTable) ? ownKey : key, columns);
  return node && key && { kind: columns.statement.returns.kind === "stream" ? "adjacent" : "byKey", node, key };
}

export function planScalar(use: TypeUse, index: number | undefined, columns: Columns): RowSource | undefined {
  const { context, statement, description } = columns;
  if (index === undefined) {
    context.report(problems.notOneColumn(context.subject, use, description.columns.length), statement.returns.location);
    return undefined;
  }
  const { type } = statement.returns.use;
  const isElement = "element" in (type.kind === "map" ? type.value.type : type) && !statement.singleValueResult;
  const isArray = columns.at(index).type.kind === "array";
  const hint = isElement && isArray ? "If the column holds the whole array, add @SingleValue. " : "";
  const node = columns.read(index, { name: "the result", use, hint }, NO_KNOWLEDGE);
  return node && { kind: "eachRow", node };
}

function checkFold(root: Assignment, key: readonly number[] | undefined, columns: Columns): void {
  const { context, description, statement, sql } = columns;
  if (description.limit) context.report(problems.limitedFold(context.subject), locate(sql, description.limit));
  if (key && statement.returns.kind === "stream" && !keepsRootsAdjacent(description, root, key)) {
    const sources = key.map((index) => columns.at(index).source);
    context.report(problems.unorderedStream(context.subject, sources), statement.returns.location);
  }
}

function reportLeftovers(
  { ties, strays }: Assigned,
  use: TypeUse,
  columns: Columns,
  keyColumn: number | undefined,
): void {
  const { context, statement } = columns;
  const rootName = "name" in use.type && use.type.name ? use.type.name : "result";
  for (const tie of ties) {
    const location = tie.kind === "columns" ? columns.locationOf(tie.columns.at(-1)!) : statement.location;
    context.report(tieProblem(tie, rootName, columns), location);
  }
  for (const index of strays) {
    // A table's own column may have a "$" in its name.
    if (index === keyColumn || columns.at(index).form !== "labelled") continue;
    context.report(problems.strayColumn(context.subject, columns.at(index).label), columns.locationOf(index));
  }
}

function tieProblem(tie: Tie, rootName: string, { context, description }: Columns): Problem {
  const nameOf = (path: readonly string[]): string => [rootName, ...path].join(".");
  switch (tie.kind) {
    case "columns":
      return problems.columnTie(
        context.subject,
        nameOf(tie.path),
        tie.columns.map((index) => description.columns[index]!),
      );
    case "items":
      return problems.itemTie(
        context.subject,
        nameOf(tie.path),
        tie.items.map((item) => description.fromItems[item]!.alias),
      );
    case "nodes":
      return problems.namespaceTie(context.subject, tie.paths.map(nameOf), tie.namespace);
  }
}
