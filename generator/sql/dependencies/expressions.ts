import type { Node } from "libpg-query";
import { present, type Variable } from "../../model/dependencies.js";
import { as, nodesIn } from "../tree.js";
import { factsOf } from "../walk/conditions.js";
import { keyOf, resolve } from "../walk/resolve.js";
import { isAggregate, isVolatile } from "../walk/routines.js";
import { queryOf, type Output, type Scope } from "../walk/scope.js";
import { aggregateVariable, windowVariable } from "./aggregates.js";
import { baseKey, columnVariable, type Context } from "./context.js";

export function variableOf(node: Node, scope: Scope, context: Context): Variable {
  const column = resolve(node, scope);
  if (column) return columnVariable(column, context);
  const known = context.selection?.expressions;
  const key = known ? keyOf(node, scope) : "";
  const variable = known?.get(key) ?? computed(node, scope, context);
  known?.set(key, variable);
  return variable;
}

export function outputVariable(
  { column, expression }: Pick<Output, "column" | "expression">,
  scope: Scope,
  context: Context,
): Variable {
  if (column) return columnVariable(column, context);
  return expression ? variableOf(expression, scope, context) : context.graph.computedFrom([], true);
}

/** The variables of the columns, aggregates, windows and subqueries that some expressions are made of. */
export function inputsOf(expressions: unknown, scope: Scope, context: Context): Variable[] {
  const isInput = (node: Node): boolean =>
    "ColumnRef" in node ||
    "SubLink" in node ||
    as("FuncCall", node)?.over !== undefined ||
    isAggregate(node, scope.walk.catalog);
  return nodesIn(expressions, (node) => !isInput(node))
    .filter((node) => isInput(node) && (!("ColumnRef" in node) || resolve(node, scope)))
    .map((node) => variableOf(node, scope, context));
}

/** The columns that have a value wherever a condition holds. */
export function requiredBy(condition: Node, scope: Scope, { columns }: Context): Variable[] {
  return [...factsOf(condition, scope)].flatMap((key) => (key.includes(".") ? [] : (columns.get(baseKey(key)) ?? [])));
}

function computed(node: Node, scope: Scope, context: Context): Variable {
  const { graph } = context;
  const inputs = (part: unknown): Variable[] => inputsOf(part, scope, { ...context, selection: undefined });
  const call = as("FuncCall", node);
  if (call?.over) return windowVariable(call, scope, context, (part) => inputsOf(part, scope, context));
  if (isAggregate(node, scope.walk.catalog)) return aggregateVariable(node, context, inputs);
  if ("SubLink" in node) {
    const { level } = queryOf(node.SubLink.subselect, scope);
    const { correlated } = graph.apart(() => level && context.rowsOf(level, { ...context, selection: undefined }));
    return graph.computedFrom([...correlated, ...inputsOf(node.SubLink.testexpr, scope, context)]);
  }
  const parts = inputsOf(node, scope, context);
  const variable = graph.computedFrom(parts, isVolatile(node, scope.walk.catalog));
  graph.rule(
    [present(variable)],
    requiredBy({ NullTest: { arg: node, nulltesttype: "IS_NOT_NULL" } }, scope, context).map(present),
  );
  // A key that is put together from columns, or cast, most likely keeps them apart.
  graph.determine([variable], parts, true);
  return variable;
}
