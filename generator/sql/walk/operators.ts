import type { A_Expr, Node } from "libpg-query";
import { as, itemsOf, listParameter, strings } from "../tree.js";
import { TOTAL_OPERATORS } from "./builtins.js";
import { areUnequal } from "./comparisons.js";
import { type Scope, valueOf } from "./scope.js";
import {
  canBe,
  commonCategory,
  firstPresent,
  isNeverNull,
  NEVER,
  oneOf,
  strict,
  UNKNOWN,
  unproven,
  type Value,
  withCategory,
} from "./value.js";

const PLAIN_KINDS = new Set<A_Expr["kind"]>(["AEXPR_OP", "AEXPR_LIKE", "AEXPR_ILIKE", "AEXPR_SIMILAR"]);

function operandsOf({ lexpr, rexpr }: A_Expr): Node[] {
  return [...itemsOf(lexpr), ...itemsOf(rexpr)];
}

/** `||` passes NULL on, but not between arrays. */
function joinsScalars(operands: readonly Value[]): boolean {
  return operands.every(({ category }) => category !== undefined && category !== "array");
}

/** The operands that make the expression NULL by being NULL; nothing if the operator is not known to have any. */
export function strictOperands(expression: A_Expr, scope: Scope): Node[] | undefined {
  const operands = operandsOf(expression);
  if (operands.some((operand) => as("RowExpr", operand))) return undefined;
  if (expression.kind === "AEXPR_NULLIF") return itemsOf(expression.lexpr);
  if (expression.kind === "AEXPR_IN") return listParameter(expression) ? undefined : itemsOf(expression.lexpr);
  if (expression.kind?.includes("BETWEEN")) return itemsOf(expression.lexpr);
  if (!PLAIN_KINDS.has(expression.kind)) return undefined;
  const name = strings(expression.name);
  if (name.at(-1) === "||")
    return joinsScalars(operands.map((operand) => valueOf(operand, scope))) ? operands : undefined;
  return scope.walk.catalog.isStrictOperator(name) ? operands : undefined;
}

export function operatorValue(expression: A_Expr, scope: Scope): Value {
  if (expression.kind === "AEXPR_DISTINCT" || expression.kind === "AEXPR_NOT_DISTINCT")
    return withCategory(NEVER, "other");
  const operands = operandsOf(expression);
  const values = operands.map((operand) => valueOf(operand, scope));
  const [left = UNKNOWN, ...rest] = values;
  const name = strings(expression.name).at(-1)!;
  if (name === "||" && expression.kind === "AEXPR_OP") return concatenation(values);
  if (expression.kind === "AEXPR_NULLIF") {
    const isGuarded = areUnequal(expression.lexpr!, expression.rexpr!, scope);
    const whereEqual = isGuarded ? UNKNOWN : canBe("NULLIF gives NULL where its arguments are equal");
    return withCategory(strict([whereEqual, left]), left.category);
  }
  if (!strictOperands(expression, scope)) return UNKNOWN;
  // A NULL in a list or in a bound does not always decide the answer.
  if (!PLAIN_KINDS.has(expression.kind)) return withCategory(strict([left, oneOf([NEVER, ...rest])]), "other");
  const value = TOTAL_OPERATORS.has(name) ? strict(values) : unproven(strict(values));
  if (name === "->>" || name === "#>>") return withCategory(value, "text");
  return withCategory(value, TOTAL_OPERATORS.has(name) && commonCategory(values) === "other" ? "other" : undefined);
}

function concatenation(operands: readonly Value[]): Value {
  if (joinsScalars(operands))
    return withCategory(strict(operands), commonCategory(operands) === "json" ? "json" : "text");
  const arrays = operands.filter(({ category }) => category === "array");
  if (arrays.length === operands.length) return firstPresent(arrays);
  const neverNull = arrays.length > 0 ? operands.some(isNeverNull) : operands.every(isNeverNull);
  return withCategory(neverNull ? NEVER : UNKNOWN, arrays[0]?.category);
}
