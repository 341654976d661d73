import type { CaseExpr, Node } from "libpg-query";
import { as, each, equality } from "../tree.js";
import { factsOf, factsOfFailed } from "./conditions.js";
import { parametersIn } from "./null-causes.js";
import { assuming, type Scope, valueOf } from "./scope.js";
import { canBe, oneOf, strict, UNKNOWN, unproven, type Value, withCategory, withNullCauses } from "./value.js";

const NO_ELSE: Value = { ...canBe("the CASE has no ELSE"), alwaysNull: true };

export function caseValue({ arg, args, defresult }: CaseExpr, scope: Scope): Value {
  const whens = each("CaseWhen", args);
  const results: Value[] = [];
  let rest = scope;
  for (const { expr, result } of whens) {
    const condition = arg ? equality(arg, expr!) : expr!;
    results.push(valueOf(result, assuming(rest, factsOf(condition, rest))));
    rest = assuming(rest, factsOfFailed(condition, rest));
  }
  // Several WHENs may cover every case, as for the labels of an enum.
  results.push(defresult ? valueOf(defresult, rest) : whens.length > 1 ? UNKNOWN : NO_ELSE);
  const value = (!arg && whens.length === 1 && guardedValue(whens[0]!.expr, results, scope)) || oneOf(results);
  // One parameter may say whether another has a value: `case when :has_name then :name else name end`.
  return value.nullCauses && parametersIn([arg, whens.map(({ expr }) => expr)]).length > 0
    ? withNullCauses(value, [])
    : value;
}

/** `case when s.id is not null then … end` is NULL together with `s.id`, and so belongs to the same join. */
function guardedValue(condition: Node | undefined, results: readonly Value[], scope: Scope): Value | undefined {
  const test = as("NullTest", condition);
  if (!test) return undefined;
  const [present, absent] = test.nulltesttype === "IS_NOT_NULL" ? results : results.toReversed();
  if (!absent?.alwaysNull) return undefined;
  // A composite value is tested field by field, so it can fail the test without being NULL.
  return withCategory(strict([unproven(valueOf(test.arg, scope)), present!]), present!.category);
}
