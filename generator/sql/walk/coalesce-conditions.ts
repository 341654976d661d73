import type { Node } from "libpg-query";
import { as, strings } from "../tree.js";
import { keyOf } from "./resolve.js";
import type { Scope } from "./scope.js";

const TRUE_OF_EQUALS = new Set(["=", "<=", ">="]);
const FALSE_OF_EQUALS = new Set(["<>", "<", ">"]);

/**
 * What a condition on a COALESCE comes to where the constant at its end is taken, if that is plain to see.
 * `coalesce(s.hidden, false) = false` is written so as to keep the rows with NULL, so it says nothing against NULL.
 */
export function truthOfFallback(condition: Node, scope: Scope): boolean | undefined {
  const flag = as("A_Const", fallbackOf(condition))?.boolval;
  if (flag) return flag.boolval === true;
  const comparison = as("A_Expr", condition);
  const fallback = fallbackOf(comparison?.lexpr);
  if (comparison?.kind !== "AEXPR_OP" || !fallback || !as("A_Const", comparison.rexpr)) return undefined;
  const operator = strings(comparison.name).join(".");
  if (keyOf(fallback, scope) !== keyOf(comparison.rexpr!, scope)) return operator === "<>" ? true : undefined;
  return TRUE_OF_EQUALS.has(operator) ? true : FALSE_OF_EQUALS.has(operator) ? false : undefined;
}

function fallbackOf(node: Node | undefined): Node | undefined {
  const last = as("CoalesceExpr", node)?.args?.at(-1);
  const constant = as("A_Const", last);
  return constant && !constant.isnull ? last : undefined;
}
