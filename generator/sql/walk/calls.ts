import type { FuncCall } from "libpg-query";
import { aggregateValue, windowValue } from "./aggregates.js";
import { FIRST_ARGUMENT_FUNCTIONS, NEVER_NULL_FUNCTIONS, TOTAL_FUNCTIONS } from "./builtins.js";
import { elementValue } from "./null-causes.js";
import { argumentsOf, type Callee, calleeOf } from "./routines.js";
import { type Scope, valueOf } from "./scope.js";
import { NEVER, strict, UNKNOWN, unproven, type Value, withCategory } from "./value.js";

export function callValue(call: FuncCall, scope: Scope): Value {
  const callee = calleeOf(call, scope.walk.catalog);
  const value = (call.over ? windowValue : callee.isAggregate ? aggregateValue : functionValue)(call, callee, scope);
  const categories = new Set(callee.overloads.map((routine) => routine.category));
  const category = categories.size === 1 ? [...categories][0] : undefined;
  // The user's overload of a built-in name need not behave as the built-in does.
  const trusted = callee.overloads.every((routine) => routine.builtIn);
  return withCategory(trusted ? value : unproven(value), category ?? value.category);
}

function functionValue(call: FuncCall, { builtIn, isStrict }: Callee, scope: Scope): Value {
  if (call.func_variadic) return UNKNOWN;
  if (builtIn === "unnest") return elementValue(call.args?.[0]);
  if (NEVER_NULL_FUNCTIONS.has(builtIn)) return NEVER;
  const values = argumentsOf(call).map((argument) => valueOf(argument, scope));
  if (FIRST_ARGUMENT_FUNCTIONS.has(builtIn)) return strict(values.slice(0, 1));
  if (!isStrict) return UNKNOWN;
  const value =
    TOTAL_FUNCTIONS.has(builtIn) || isTotalOverload(builtIn, values) ? strict(values) : unproven(strict(values));
  return withCategory(value, values[0]?.category === "text" && KEEP_TEXT.has(builtIn) ? "text" : undefined);
}

/** Their overloads differ in type, and give text for text. */
const KEEP_TEXT = new Set(["lower", "upper", "substring"]);

/** `lower` gives NULL for a range without a bound, and `substring` for a pattern that does not match. */
function isTotalOverload(name: string, [first, ...rest]: readonly Value[]): boolean {
  return KEEP_TEXT.has(name) && first?.category === "text" && rest.every(({ category }) => category === "other");
}
