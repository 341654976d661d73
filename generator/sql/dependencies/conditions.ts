import type { Node } from "libpg-query";
import { isWithin, present, type Variable } from "../../model/dependencies.js";
import { relationName } from "../names.js";
import { as, conjuncts, each, itemsOf, listParameter, nodesIn, strings, withoutCasts } from "../tree.js";
import { isAggregate } from "../walk/routines.js";
import type { Scope } from "../walk/scope.js";
import type { Context } from "./context.js";
import { inputsOf, requiredBy, variableOf } from "./expressions.js";
import type { Graph } from "./graph.js";

/** Adds what holds in the rows that pass a WHERE, an ON or a HAVING. */
export function addCondition(condition: Node | undefined, scope: Scope, context: Context): void {
  if (!condition) return;
  const { graph } = context;
  graph.rule([], requiredBy(condition, scope, context).map(present));
  for (const term of conjuncts(condition)) {
    const firstNamed = graph.named.length;
    addTerm(term, scope, context);
    const named = graph.named.slice(firstNamed);
    graph.rule([], named.flatMap((variable) => graph.tests.get(variable) ?? []).map(present), true);
    if (ranks(term)) for (const variable of named) graph.ranked.add(variable);
    if (picksAmongRows(term, scope)) {
      const read = each("RangeVar", nodesIn(term)).map((name) => scope.walk.catalog.relation(relationName(name))?.id);
      assumeOneRow(named, read, graph);
    }
  }
}

export function equate(left: Variable, right: Variable, graph: Graph): void {
  graph.determine([left], [right]);
  graph.determine([right], [left]);
  graph.equalities.push([left, right]);
}

function addTerm(term: Node, scope: Scope, context: Context): void {
  const { graph } = context;
  const variable = (node: Node): Variable => {
    const found = variableOf(node, scope, context);
    const parameter = as("ParamRef", withoutCasts(node));
    if (parameter) graph.equalities.push([found, `${parameter.number}`]);
    return found;
  };
  const pairs = equalSides(term);
  const test = as("NullTest", term);
  const flag = as("BooleanTest", term)?.arg ?? negated(term) ?? term;
  if (pairs) for (const [left, right] of pairs) equate(variable(left), variable(right), graph);
  else if (test?.nulltesttype === "IS_NULL") addIsNull(variable(test.arg!), graph);
  else if ("ColumnRef" in flag) graph.determine([], [variable(flag)]);
  else addContainment(term, inputsOf(term, scope, context), scope, context);
}

function negated(term: Node): Node | undefined {
  const bool = as("BoolExpr", term);
  return bool?.boolop === "NOT_EXPR" ? bool.args![0] : undefined;
}

/** The expressions that `a = b`, `a is not distinct from b`, `a in (b)` or `(a, b) = (c, d)` makes equal. */
function equalSides(term: Node): [Node, Node][] | undefined {
  const comparison = as("A_Expr", term);
  if (!comparison?.lexpr || strings(comparison.name).at(-1) !== "=" || listParameter(comparison)) return undefined;
  const { kind, lexpr: left } = comparison;
  const [right, ...others] = itemsOf(comparison.rexpr);
  if (!right || others.length > 0 || !["AEXPR_OP", "AEXPR_NOT_DISTINCT", "AEXPR_IN"].includes(kind!)) return undefined;
  const [lefts, rights] = [left, right].map((side) => as("RowExpr", side)?.args);
  if (!lefts) return [[left, right]];
  return lefts.map((field, index) => [field, rights?.length === lefts.length ? rights[index]! : right]);
}

function addIsNull(variable: Variable, graph: Graph): void {
  graph.determine([], [variable]);
  // An anti-join: the side is missing from every row.
  const side = graph.sides.findLast(({ markers }) => markers.includes(variable));
  if (!side) return;
  graph.determine(
    [],
    Array.from({ length: side.end - side.start }, (_, index) => side.start + index),
  );
  if (![...graph.ranked].some((one) => isWithin(one, side))) return;
  const read = graph.tables.filter(({ row }) => isWithin(row, side)).map(({ relation }) => relation.id);
  const joined = graph.equalities.flatMap((pair) =>
    pair.some((one) => typeof one === "number" && isWithin(one, side)) ? pair : [],
  );
  assumeOneRow(
    joined.filter((one) => typeof one === "number"),
    read,
    graph,
  );
}

/** Of ranges that do not overlap, one holds a given value, and the build cannot tell that they do. */
function addContainment(term: Node, inputs: readonly Variable[], scope: Scope, context: Context): void {
  const { name, lexpr, rexpr } = as("A_Expr", term) ?? {};
  const container = { "@>": lexpr, "<@": rexpr }[strings(name).join(".")];
  if (!container) return;
  const own = inputsOf(container, scope, context);
  context.graph.determine(
    inputs.filter((input) => !own.includes(input)),
    own,
    true,
  );
}

/** It asks which of two values is the greater, neither being a constant. */
function ranks(term: Node): boolean {
  const isVariable = (side: Node | undefined): boolean => each("ColumnRef", nodesIn(side)).length > 0;
  return each("A_Expr", nodesIn(term)).some(
    ({ name, lexpr, rexpr }) => /^[<>]=?$/.test(strings(name).join(".")) && isVariable(lexpr) && isVariable(rexpr),
  );
}

/** `not exists (a later row)` and `= (select max(…))` are the usual ways to keep one row of each group. */
function picksAmongRows(term: Node, { walk }: Scope): boolean {
  if (as("SubLink", negated(term))?.subLinkType === "EXISTS_SUBLINK") return ranks(term);
  const inner = nodesIn(each("SubLink", nodesIn(term)).map(({ subselect }) => subselect));
  const selects = each("SelectStmt", inner);
  return (
    inner.some((node) => isAggregate(node, walk.catalog)) || selects.some((one) => one.limitCount ?? one.distinctClause)
  );
}

/** Where a table's rows are compared with others of the same table, each compared column may have one row left. */
function assumeOneRow(compared: readonly Variable[], read: readonly (number | undefined)[], graph: Graph): void {
  for (const { row, relation } of graph.tables.filter(({ relation }) => read.includes(relation.id))) {
    const own = compared.filter((variable) => variable > row && variable <= row + relation.columns.length);
    for (const column of new Set(own)) graph.determine([column], [row], true);
  }
}
