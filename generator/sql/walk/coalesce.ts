import type { Node } from "libpg-query";
import type { NullCause } from "../../model/nullability.js";
import { alternativeFact, joinKey } from "./facts.js";
import { allNullCauses } from "./null-causes.js";
import { keyOf } from "./resolve.js";
import { type Scope, valueOf } from "./scope.js";
import { firstPresent, type Join, UNKNOWN, type Value, withNullCauses } from "./value.js";

/** Each combination of the arguments' causes is a cause of the whole, so their number needs a limit. */
const MAX_NULL_CAUSES = 16;

/** COALESCE, GREATEST or LEAST. */
export function coalesceValue(args: readonly Node[], scope: Scope): Value {
  const values = args.map((argument) => valueOf(argument, scope));
  const value = firstPresent(values);
  if (value.own === "never") return value;
  const isAlternativeValue = args.map((argument) => scope.facts.has(alternativeFact(keyOf(argument, scope))));
  if (isAlternativeValue.filter(Boolean).length > 1)
    return { ...UNKNOWN, nulledBy: value.nulledBy, category: value.category };
  if (value.own === "can-be") return value;

  const apart = values.map((one) => ({
    ...one,
    nulledBy: one.nulledBy.filter((join) => !value.nulledBy.includes(join)),
  }));
  const alternatives = apart.filter(
    ({ nulledBy }, index) => isAlternativeValue[index] || nulledBy.some(isAlternative(scope)),
  );
  return alternatives.length > 1 ? value : withNullCauses(value, apart.map(allNullCauses).reduce(together));
}

/**
 * Of several such joins one may be sure to match: the sides of a FULL JOIN, arms, or those that a condition or a CHECK
 * names.
 */
function isAlternative({ facts, ranges }: Scope): (join: Join) => boolean {
  const alternativeColumns = ranges
    .flatMap(({ columns }) => columns)
    .filter(({ key }) => facts.has(alternativeFact(key)));
  return (join) =>
    join.isArm === true ||
    join.isFull === true ||
    facts.has(alternativeFact(joinKey(join))) ||
    alternativeColumns.some(({ value }) => value.nulledBy.includes(join));
}

function together(first: readonly NullCause[], second: readonly NullCause[]): NullCause[] {
  const both = (left: NullCause, right: NullCause): NullCause => {
    const reason = [...new Set([left.reason, right.reason])].filter(Boolean).join(" and ");
    return { ...left, ...right, parameters: [...left.parameters, ...right.parameters], ...(reason && { reason }) };
  };
  return first.flatMap((left) => second.map((right) => both(left, right))).slice(0, MAX_NULL_CAUSES);
}
