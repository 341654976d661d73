import type { A_Const, BoolExpr, Node, SubLink, TypeCast } from "libpg-query";
import { as, strings } from "../tree.js";
import { overNoRows } from "./aggregates.js";
import { JSON_SCALAR_TYPES } from "./builtins.js";
import { callValue } from "./calls.js";
import { caseValue } from "./case.js";
import { coalesceValue } from "./coalesce.js";
import { factsOf, factsOfFailed } from "./conditions.js";
import { narrow } from "./facts.js";
import { rolledUp } from "./grouping.js";
import { parameterValue } from "./null-causes.js";
import { operatorValue } from "./operators.js";
import { keyOf, resolve } from "./resolve.js";
import { assuming, queryOf, type Scope } from "./scope.js";
import { canBe, isNeverNull, NEVER, oneOf, strict, UNKNOWN, unproven, type Value, withCategory } from "./value.js";

export const EMPTY_SUBQUERY = "the subquery can find no row";

const BOOLEAN = withCategory(NEVER, "other");

export function evaluate(node: Node | undefined, scope: Scope): Value {
  if (!node) return UNKNOWN;
  const column = resolve(node, scope);
  if (column) return narrow(column.value, column.key, scope.facts);
  if (!scope.walk.canStep()) return UNKNOWN;
  const { grouping } = scope;
  const isRolledUp =
    grouping !== undefined && grouping.rolledUp.size > 0 && grouping.rolledUp.has(keyOf(node, grouping.rows));
  const value = isRolledUp ? rolledUp(evaluate(node, grouping.rows)) : compute(node, scope);
  return isNeverNull(value) || scope.facts.size === 0 ? value : narrow(value, keyOf(node, scope), scope.facts);
}

function compute(node: Node, scope: Scope): Value {
  if ("A_Const" in node) return constantValue(node.A_Const);
  if ("ParamRef" in node) return parameterValue(node.ParamRef);
  if ("TypeCast" in node) return castValue(node.TypeCast, scope);
  if ("CollateClause" in node) return evaluate(node.CollateClause.arg, scope);
  if ("A_Expr" in node) return operatorValue(node.A_Expr, scope);
  if ("BoolExpr" in node) return logicValue(node.BoolExpr, scope);
  if ("FuncCall" in node) return callValue(node.FuncCall, scope);
  if ("CaseExpr" in node) return caseValue(node.CaseExpr, scope);
  if ("CoalesceExpr" in node) return coalesceValue(node.CoalesceExpr.args ?? [], scope);
  if ("MinMaxExpr" in node) return coalesceValue(node.MinMaxExpr.args ?? [], scope);
  if ("SubLink" in node) return subqueryValue(node.SubLink, scope);
  if ("A_Indirection" in node) return unproven(strict([evaluate(node.A_Indirection.arg, scope)]));
  if ("A_ArrayExpr" in node) return withCategory(NEVER, "array");
  if ("NullTest" in node || "BooleanTest" in node || "GroupingFunc" in node) return BOOLEAN;
  if ("SQLValueFunction" in node) return node.SQLValueFunction.op === "SVFOP_CURRENT_SCHEMA" ? UNKNOWN : BOOLEAN;
  if ("JsonObjectConstructor" in node || "JsonArrayConstructor" in node) return withCategory(NEVER, "json");
  return "RowExpr" in node || "MergeSupportFunc" in node ? NEVER : UNKNOWN;
}

function constantValue(constant: A_Const): Value {
  if (constant.isnull) return { ...canBe("the statement has a NULL literal"), category: "untyped", alwaysNull: true };
  return withCategory(NEVER, constant.sval ? "untyped" : "other");
}

function castValue({ arg, typeName }: TypeCast, scope: Scope): Value {
  const value = evaluate(arg, scope);
  const name = strings(typeName?.names);
  if (typeName?.arrayBounds) return withCategory(value, "array");
  const type = scope.walk.catalog.type(name);
  // A NULL that has the domain's type already passes unchecked.
  if (type?.notNull && !isNeverNull(value)) return withCategory(UNKNOWN, type.category);
  const mayBeJson = value.category === "json" || value.category === undefined;
  return withCategory(mayBeJson && JSON_SCALAR_TYPES.has(name.at(-1)!) ? unproven(value) : value, type?.category);
}

/** A term matters only where those before it left the answer open: `x is not null and x > 0` is never NULL. */
function logicValue({ boolop, args = [] }: BoolExpr, scope: Scope): Value {
  if (boolop === "NOT_EXPR") return withCategory(strict([evaluate(args[0], scope)]), "other");
  let open = scope;
  const values = args.map((term) => {
    const value = evaluate(term, open);
    if (isNeverNull(value)) open = assuming(open, (boolop === "AND_EXPR" ? factsOf : factsOfFailed)(term, open));
    return value;
  });
  const value = oneOf(values);
  // A test in a later term can settle the answer just as well.
  const mayBeSettled = value.own === "can-be" && args.slice(1).some((term) => as("NullTest", term));
  return withCategory(mayBeSettled ? UNKNOWN : value, "other");
}

function subqueryValue({ subLinkType, subselect }: SubLink, scope: Scope): Value {
  if (subLinkType === "EXISTS_SUBLINK") return BOOLEAN;
  if (subLinkType === "ARRAY_SUBLINK") return withCategory(NEVER, "array");
  if (subLinkType !== "EXPR_SUBLINK") return UNKNOWN;
  const { outputs, presence } = queryOf(subselect, scope);
  const value = outputs[0]?.value ?? UNKNOWN;
  const category = value.category === "untyped" ? "text" : value.category;
  return withCategory(strict([presence ?? overNoRows(EMPTY_SUBQUERY, scope), value]), category);
}
