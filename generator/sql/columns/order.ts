import type { Node } from "libpg-query";
import type { FromItem, OrderTerm } from "../../model/description.js";
import { as, each, nodesIn, strings } from "../tree.js";
import { keyOf, resolve } from "../walk/resolve.js";
import { calleeOf, isAggregate, isVolatile, ownNodes } from "../walk/routines.js";
import type { Column, Output, Scope, Selection } from "../walk/scope.js";

/** `selection` is absent for a set operation, which can only be ordered by its own columns. */
export function orderTerms(tree: Node, outputs: readonly Output[], selection: Selection | undefined): OrderTerm[] {
  return each("SortBy", as("SelectStmt", tree)?.sortClause).map(({ node }) => {
    const index = namedOutput(node!, outputs);
    if (!selection) return { columns: index < 0 ? [] : [index] };
    const { scope, source } = selection;
    const term = outputs[index] ?? { expression: node!, column: resolve(node, scope) };
    const keyOfOutput = ({ column, expression }: Partial<Output>): string | undefined =>
      column?.key ?? (expression && !isVolatile(expression, scope.walk.catalog) ? keyOf(expression, scope) : undefined);
    const keys = equalKeys(keyOfOutput(term), source.equalities);
    const columns = outputs.flatMap((output, at) => (at === index || keys.has(keyOfOutput(output) ?? "") ? [at] : []));
    const deciders = term.column
      ? decidersOf(term.column)
      : term.expression && expressionDeciders(term.expression, scope);
    return { columns, ...(deciders && { items: [...new Set(deciders)].map((item) => source.items.indexOf(item)) }) };
  });
}

/** ORDER BY takes a position in the select list, or a label, which comes before a column of that name. */
export function namedOutput(node: Node, outputs: readonly Output[]): number {
  const position = as("A_Const", node)?.ival?.ival;
  if (position !== undefined) return position - 1;
  const fields = as("ColumnRef", node)?.fields;
  return fields?.length === 1 ? outputs.findIndex(({ name }) => name === strings(fields)[0]) : -1;
}

function equalKeys(key: string | undefined, equalities: Selection["source"]["equalities"]): Set<string> {
  const keys = new Set(key === undefined ? [] : [key]);
  for (const known of keys) {
    for (const pair of equalities) if (pair.includes(known)) pair.forEach((other) => keys.add(other));
  }
  return keys;
}

function decidersOf({ owners, merged }: Column): readonly FromItem[] | undefined {
  if (owners.length === 0) return undefined;
  return merged === "one-sided" ? owners.slice(0, 1) : owners;
}

function expressionDeciders(expression: Node, scope: Scope): FromItem[] | undefined {
  const { catalog } = scope.walk;
  const own = ownNodes(expression);
  const spansRows = (node: Node): boolean => {
    const call = as("FuncCall", node);
    const isJsonAggregate = "JsonArrayAgg" in node || "JsonObjectAgg" in node;
    if (isJsonAggregate || "GroupingFunc" in node || isAggregate(node, catalog)) return true;
    return call !== undefined && (call.over !== undefined || calleeOf(call, catalog).returnsSet);
  };
  if (isVolatile(expression, scope.walk.catalog) || own.some(spansRows)) return undefined;
  // A name in a subquery that the outer query does not have is the subquery's own.
  const deciders = nodesIn(expression)
    .filter((node) => "ColumnRef" in node)
    .map((node) => {
      const column = resolve(node, scope);
      return column ? decidersOf(column) : own.includes(node) ? undefined : [];
    });
  return deciders.every((items) => items !== undefined) ? deciders.flat() : undefined;
}
