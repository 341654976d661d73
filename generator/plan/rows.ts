import { assignColumns, columnsBelow, foldsRows, identityColumns } from "../../runtime/naming/assign.js";
import type { Assigned, Assignment } from "../../runtime/naming/shape.js";
import { isJsonType } from "../../runtime/values/table.js";
import { locate } from "../model/location.js";
import type { RowSource } from "../model/result-plan.js";
import { entitiesOf, isObject } from "../model/properties.js";
import type { TypeUse } from "../model/types.js";
import { type Columns, NO_NULL_FACTS } from "./columns.js";
import { comparedColumns } from "./compared-columns.js";
import { builtInName, isRecordType, isStructured } from "./conversion.js";
import { EntityPlanner } from "./entity.js";
import { limitFixes } from "./fixes/limit.js";
import { groupPresence, type MapKey } from "./group-presence.js";
import { keyOf, requireKey } from "./keys.js";
import { keepsRootsAdjacent } from "./order.js";
import * as problems from "./problems/mapping.js";
import { offering } from "./problems/problem.js";
import { streamedTree } from "./problems/trees.js";
import { arrayRemedy } from "./result-remedies.js";
import { schemaKey } from "./schema-key.js";
import { Shapes } from "./shapes.js";
import { planTree, subtreesOf, treeName } from "./tree.js";
import { reportUnassigned } from "./unassigned-columns.js";

/** How to make values of one type from a statement's rows. */
export function planRows(use: TypeUse, columns: Columns, mapKey?: MapKey): RowSource | undefined {
  const { description, context, statement } = columns;
  const keyColumn = mapKey?.index;
  const others = [...description.columns.keys()].filter((index) => index !== keyColumn);
  const sole = others.length === 1 ? others[0] : others.length === 0 ? keyColumn : undefined;
  if (!isObject(use)) return planScalar(use, sole, columns, mapKey);

  const shapes = new Shapes(context.names);
  const assigned = assignRoot(use, shapes, columns);
  const { root } = assigned;
  const takesSole = root.children.size > 0 || [...root.columns.values()].some((index) => index === sole);
  const isDocument =
    sole !== undefined &&
    (isJsonType(builtInName(columns.at(sole).type)) || isRecordType(columns.at(sole).type)) &&
    (!takesSole || columns.statement.singleValueResult);
  if (isDocument) return planScalar(use, sole, columns, mapKey);

  for (const index of columnsBelow(root)) columns.taken.add(index);
  for (const item of itemsBelow(root)) columns.claimedItems.add(item);
  columns.rootEntities.push(...entitiesOf(use));
  const isFolded = foldsRows(root);
  const isTree = subtreesOf(use).length > 0;
  const knownKey = (): number[] | undefined => keyOf(use, root, shapes) ?? schemaKey(root, columns);
  const own = root.columns.size > 0 ? [...root.columns.values()] : columnsBelow(root);
  const { nullFacts, ...present } = groupPresence(use, own, knownKey, mapKey, columns);
  const node = new EntityPlanner(columns, shapes).plan(use, root, {
    path: "result",
    prefix: statement.columnPrefix?.value ?? "",
    above: [],
    nullFacts,
    isFolded,
    isTree,
  });
  reportUnassigned(assigned, use, columns);
  if (!isFolded && !isTree) return node && { kind: "eachRow", node, ...present };
  if (isTree && statement.returns.kind === "stream") {
    context.report(streamedTree(context.subject, treeName(use)), statement.returns.location);
    return undefined;
  }
  const ownKey = requireKey(use, root, shapes, columns);
  const key = ownKey && identityColumns(shapes.of(use), root, ownKey);
  // Within one table, the key decides the variant.
  const isOfTable = (index: number): boolean =>
    columns.at(index).items.some((item) => description.fromItems[item]!.isTable);
  if (isFolded) checkFold(root, isTree, ownKey?.every(isOfTable) ? ownKey : key, columns);
  if (!node || !key) return undefined;
  if (isTree) {
    const tree = planTree(use, root, ownKey, isFolded, shapes, columns);
    return tree && { kind: "byKey", node, ...tree.own, tree, ...present };
  }
  const compared = comparedColumns(key, columns, columns.rootEntities);
  return { kind: statement.returns.kind === "stream" ? "adjacent" : "byKey", node, key, compared, ...present };
}

export function assignRoot(use: TypeUse, shapes: Shapes, { description, statement }: Columns): Assigned {
  const offered = description.columns.map((column) => ({ ...column, structured: isStructured(column.type) }));
  return assignColumns(shapes.of(use), offered, description.fromItems, statement.columnPrefix?.value);
}

function itemsBelow({ item, children }: Assignment): number[] {
  return [...(item === undefined ? [] : [item]), ...[...children.values()].flatMap(itemsBelow)];
}

export function planScalar(
  use: TypeUse,
  index: number | undefined,
  columns: Columns,
  mapKey?: MapKey,
): RowSource | undefined {
  const { context, statement, description } = columns;
  if (index === undefined) {
    const problem = problems.notOneColumn(context.subject, use, description.columns.length, !!statement.keyColumn);
    context.report(problem, statement.returns.location);
    return undefined;
  }
  const remedy = arrayRemedy(use, columns.at(index).type, statement, !!columns.whyNull(index, NO_NULL_FACTS));
  const { nullFacts, ...present } = groupPresence(use, [index], () => undefined, mapKey, columns);
  const within = { use: statement.returns.use, site: statement.returns.use.site };
  const node = columns.read(
    index,
    { name: "the result", use, remedy, within, isElement: use !== statement.returns.use },
    nullFacts,
  );
  return node && { kind: "eachRow", node, ...present };
}

function checkFold(root: Assignment, isTree: boolean, key: readonly number[] | undefined, columns: Columns): void {
  const { context, description, statement, sql } = columns;
  if (description.limit) {
    const fixes = offering(key && !isTree ? limitFixes(key, columns) : []);
    context.report({ ...problems.limitedFold(context.subject), ...fixes }, locate(sql, description.limit));
  }
  if (key && statement.returns.kind === "stream" && !keepsRootsAdjacent(description, root, key)) {
    const sources = key.map((index) => columns.at(index).source);
    context.report(problems.unorderedStream(context.subject, sources), statement.returns.location);
  }
}
