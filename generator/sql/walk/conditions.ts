import type { A_Expr, BooleanTest, Node, SubLink } from "libpg-query";
import { as, itemsOf, listParameter, nodesIn, strings, withoutCasts } from "../tree.js";
import { truthOfFallback } from "./coalesce-conditions.js";
import { comparisonFacts } from "./comparisons.js";
import { allOf, anyOf, type Facts, HAS_ROWS, joinKey, NO_FACTS, parameterKey, proven, unprovenFacts } from "./facts.js";
import { strictOperands } from "./operators.js";
import { keyOf, resolve } from "./resolve.js";
import { argumentsOf, calleeOf, isAggregate } from "./routines.js";
import { type Scope, valueOf } from "./scope.js";
import { isNeverNull } from "./value.js";

/** What is known where a condition is true. */
export function factsOf(condition: Node | undefined, scope: Scope): Facts {
  return condition ? outcome(condition, true, false, scope) : NO_FACTS;
}

/** What is known where a condition is false or NULL, as after a WHEN that was passed over. */
export function factsOfFailed(condition: Node, scope: Scope): Facts {
  return outcome(condition, false, true, scope);
}

/** What is known where the condition came out as `truth`, or with `orNull` perhaps as NULL. */
function outcome(node: Node, truth: boolean, orNull: boolean, scope: Scope): Facts {
  if ("BoolExpr" in node) {
    const { boolop, args = [] } = node.BoolExpr;
    if (boolop === "NOT_EXPR") return outcome(args[0]!, !truth, orNull, scope);
    const terms = args.map((term) => scope.walk.infer(NO_FACTS, outcome(term, truth, orNull, scope)));
    return (boolop === "AND_EXPR") === truth ? allOf(...terms) : anyOf(...terms);
  }
  if ("NullTest" in node) {
    return (node.NullTest.nulltesttype === "IS_NOT_NULL") === truth ? notNull(node.NullTest.arg!, scope) : NO_FACTS;
  }
  if ("BooleanTest" in node) return testOutcome(node.BooleanTest, truth, scope);
  if (truthOfFallback(node, scope) === truth) return NO_FACTS;
  if (orNull && !isNeverNull(valueOf(node, scope))) return NO_FACTS;
  if ("SubLink" in node) return subqueryOutcome(node.SubLink, truth, scope) ?? notNull(node, scope);
  const learned = "A_Expr" in node ? operatorOutcome(node.A_Expr, truth, scope) : undefined;
  return allOf(learned ?? notNull(node, scope), comparisonFacts(node, truth, scope));
}

function testOutcome({ arg, booltesttype = "IS_TRUE" }: BooleanTest, truth: boolean, scope: Scope): Facts {
  const holds = booltesttype.includes("NOT") !== truth;
  if (booltesttype.endsWith("UNKNOWN")) return holds ? NO_FACTS : notNull(arg!, scope);
  return outcome(arg!, booltesttype.endsWith("TRUE") === holds, !holds, scope);
}

function subqueryOutcome(link: SubLink, truth: boolean, scope: Scope): Facts | undefined {
  const { subLinkType: kind, testexpr } = link;
  if (kind !== "EXISTS_SUBLINK" && kind !== "ANY_SUBLINK" && kind !== "ALL_SUBLINK") return undefined;
  // NOT EXISTS, NOT IN and ALL hold over no rows, whatever is compared.
  if ((kind === "ALL_SUBLINK") === truth) return NO_FACTS;
  const operator = strings(link.operName);
  const isStrict = operator.length === 0 || scope.walk.catalog.isStrictOperator(operator);
  const compared = operator.length === 0 ? fieldsOf(testexpr) : itemsOf(testexpr);
  return allOf(isStrict ? allNotNull(compared, scope) : NO_FACTS, mentionedFacts({ SubLink: link }, scope));
}

function operatorOutcome(expression: A_Expr, truth: boolean, scope: Scope): Facts | undefined {
  const { kind, lexpr, rexpr } = expression;
  const name = strings(expression.name);
  if (kind === "AEXPR_DISTINCT" || kind === "AEXPR_NOT_DISTINCT") {
    return distinctOutcome(lexpr!, rexpr!, (kind === "AEXPR_DISTINCT") === truth, scope);
  }
  if (kind === "AEXPR_OP_ANY" || kind === "AEXPR_OP_ALL" || listParameter(expression)) {
    const isAny = kind === "AEXPR_IN" ? name[0] === "=" : kind === "AEXPR_OP_ANY";
    // Against an empty array, ANY is false and ALL is true even for NULL.
    const compared = isAny === truth || as("A_ArrayExpr", withoutCasts(rexpr))?.elements !== undefined;
    const left = compared && scope.walk.catalog.isStrictOperator(name) ? [lexpr!] : [];
    return allNotNull(kind === "AEXPR_IN" ? left : [...left, rexpr!], scope);
  }
  if (kind === (truth ? "AEXPR_BETWEEN" : "AEXPR_NOT_BETWEEN")) return allNotNull([lexpr!, ...itemsOf(rexpr)], scope);
  const equalRows = truth && name[0] === "=" && kind !== "AEXPR_NULLIF" && as("RowExpr", lexpr);
  if (equalRows && itemsOf(rexpr).every((row) => as("RowExpr", row))) {
    return allNotNull([...fieldsOf(lexpr), ...(kind === "AEXPR_OP" ? fieldsOf(rexpr) : [])], scope);
  }
  return undefined;
}

function distinctOutcome(left: Node, right: Node, distinct: boolean, scope: Scope): Facts {
  const sides = [
    [left, right],
    [right, left],
  ] as const;
  const learned = sides.map(([side, other]) => {
    const value = valueOf(other, scope);
    return (distinct ? value.alwaysNull : isNeverNull(value)) ? notNull(side, scope) : NO_FACTS;
  });
  return allOf(...learned);
}

function fieldsOf(node: Node | undefined): Node[] {
  return as("RowExpr", node)?.args ?? itemsOf(node);
}

function allNotNull(nodes: readonly Node[], scope: Scope): Facts {
  return allOf(...nodes.map((node) => notNull(node, scope)));
}

/** What is known where an expression is not NULL. */
function notNull(node: Node, scope: Scope): Facts {
  if ("A_Const" in node) return NO_FACTS;
  if ("ParamRef" in node) return unprovenFacts([parameterKey(node.ParamRef.number)]);
  const itself = proven([keyOf(node, scope), ...valueOf(node, scope).nulledBy.map(joinKey)]);
  if ("ColumnRef" in node) return itself;
  const parts = strictParts(node, scope);
  return allOf(itself, parts ? allNotNull(parts, scope) : mentionedFacts(node, scope));
}

function strictParts(node: Node, scope: Scope): Node[] | undefined {
  if ("A_Expr" in node) return strictOperands(node.A_Expr, scope);
  if ("FuncCall" in node)
    return calleeOf(node.FuncCall, scope.walk.catalog).isStrict ? argumentsOf(node.FuncCall) : undefined;
  const inner = (as("TypeCast", node) ?? as("CollateClause", node) ?? as("A_Indirection", node))?.arg;
  return inner && [inner];
}

/** A condition that the walk cannot follow may rule out NULL in anything that it mentions. */
function mentionedFacts(condition: Node, scope: Scope): Facts {
  const keys = nodesIn(condition).flatMap((node) => {
    if ("SubLink" in node || isAggregate(node, scope.walk.catalog)) return [HAS_ROWS];
    if ("ParamRef" in node) return [parameterKey(node.ParamRef.number)];
    if ("GroupingFunc" in node) return (node.GroupingFunc.args ?? []).map((argument) => keyOf(argument, scope));
    const column = resolve(node, scope);
    return column ? [column.key, ...column.value.nulledBy.map(joinKey)] : [];
  });
  return unprovenFacts(keys);
}
