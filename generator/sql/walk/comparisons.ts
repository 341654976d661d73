import type { Node } from "libpg-query";
import { as, itemsOf, strings, withoutCasts } from "../tree.js";
import { type Facts, unprovenFact, unprovenFacts } from "./facts.js";
import { allNullCauses } from "./null-causes.js";
import { keyOf, resolve } from "./resolve.js";
import { type Scope, valueOf } from "./scope.js";

// What conditions say beyond NULL. It takes no account of types or volatility, so it can only keep a NULL from being
// reported.

/** The orders of two values that each operator allows. */
const ORDERS: Partial<Record<string, string>> = { "=": "=", "<>": "<>", "<": "<", ">": ">", "<=": "<=", ">=": "=>" };
const ALL_ORDERS = ["<", "=", ">"];

interface Comparison {
  readonly left: Node;
  readonly orders: readonly string[];
  readonly right: Node;
}

/** What a condition that came out as `truth` says: that it did, and how its operands compare. */
export function comparisonFacts(condition: Node, truth: boolean, scope: Scope): Facts {
  const compared = comparisonsOf(condition, truth).flatMap((one) => [one, mirrored(one)]);
  return unprovenFacts([
    ...(truth ? [`holds\0${keyOf(condition, scope)}`] : []),
    ...compared.map(({ left, orders, right }) =>
      [termOf(left, scope), orders.join(""), termOf(right, scope)].join("\0"),
    ),
  ]);
}

export function areUnequal(left: Node, right: Node, scope: Scope): boolean {
  const difference = as("A_Expr", withoutCasts(left));
  if (difference?.lexpr && strings(difference.name)[0] === "-" && termOf(right, scope) === "0") {
    if (areUnequal(difference.lexpr, difference.rexpr!, scope)) return true;
  }
  return !possibleOrders(left, termOf(right, scope), scope).includes("=");
}

/** Whether every row in the scope passes the condition. */
export function alwaysHolds(condition: Node, scope: Scope): boolean {
  const { boolop, args = [] } = as("BoolExpr", condition) ?? {};
  if (boolop === "AND_EXPR") return args.every((term) => alwaysHolds(term, scope));
  if (boolop === "OR_EXPR") return args.some((term) => alwaysHolds(term, scope));
  if ("A_Const" in condition) return condition.A_Const.boolval?.boolval === true;
  const test = as("NullTest", condition);
  if (test) return test.nulltesttype === "IS_NOT_NULL" && isPresent(test.arg!, scope);
  if (scope.facts.has(unprovenFact(`holds\0${keyOf(condition, scope)}`))) return true;
  const wanted = boolop ? comparisonsOf(args[0]!, false) : comparisonsOf(condition, true);
  const follows = ({ left, orders, right }: Comparison): boolean =>
    possibleOrders(left, termOf(right, scope), scope).every((order) => orders.includes(order));
  return wanted.length > 0 && wanted.every(follows);
}

/** Whether an IS NOT NULL test must pass. An unknown value does not count: it is tested because it can be NULL. */
function isPresent(node: Node, scope: Scope): boolean {
  const value = valueOf(node, scope);
  return (
    allNullCauses(value).length === 0 && (value.own === "never" || scope.facts.has(unprovenFact(keyOf(node, scope))))
  );
}

/** Comparisons that all hold exactly if the condition comes out as `truth`; none if it is of another form. */
function comparisonsOf(condition: Node, truth: boolean): Comparison[] {
  const { kind, name, lexpr: left, rexpr } = as("A_Expr", condition) ?? {};
  const operands = itemsOf(rexpr);
  if (!left) return [];
  if (kind === "AEXPR_BETWEEN" && truth)
    return operands.map((right, index) => ({ left, orders: index === 0 ? ["=", ">"] : ["<", "="], right }));
  const allowed = kind === "AEXPR_DISTINCT" ? "<>" : ORDERS[strings(name).join(".")];
  const isForAll = kind === "AEXPR_IN" && (operands.length === 1 || (allowed === "<>") === truth);
  if (!allowed || !(kind === "AEXPR_OP" || kind === "AEXPR_DISTINCT" || isForAll)) return [];
  return operands.map((right) => ({
    left,
    orders: ALL_ORDERS.filter((one) => allowed.includes(one) === truth),
    right,
  }));
}

function mirrored({ left, orders, right }: Comparison): Comparison {
  return { left: right, orders: orders.map((order) => ALL_ORDERS[2 - ALL_ORDERS.indexOf(order)]!), right: left };
}

/** A number as its digits, and anything else as its key. */
function termOf(node: Node, scope: Scope): string {
  const bare = withoutCasts(node)!;
  const { ival, fval } = as("A_Const", bare) ?? {};
  return ival || fval ? String(Number(fval?.fval ?? ival?.ival ?? 0)) : keyOf(bare, scope);
}

/** How the expression can compare with the term, given the conditions here and in the subquery that it comes from. */
function possibleOrders(node: Node, term: string, scope: Scope): string[] {
  const { output, scope: inner } = resolve(withoutCasts(node), scope)?.definition ?? {};
  let possible = inner && output?.expression ? possibleOrders(output.expression, term, inner) : ALL_ORDERS;
  const prefix = unprovenFact(`${termOf(node, scope)}\0`);
  for (const fact of scope.facts) {
    if (!fact.startsWith(prefix)) continue;
    const [, orders = "", other] = fact.split("\0");
    const side = Number(other) > Number(term) ? ">" : Number(other) < Number(term) ? "<" : undefined;
    if (other === term) possible = possible.filter((order) => orders.includes(order));
    // At least 1 is more than 0.
    else if (side && !orders.includes(side === ">" ? "<" : ">")) possible = possible.filter((order) => order === side);
  }
  return possible;
}
