import type { Node } from "libpg-query";
import type { Risk } from "../../model/nullability.js";
import { hint, joinKey } from "./facts.js";
import { keyOf } from "./resolve.js";
import { allRisks } from "./risks.js";
import { valueOf, type Scope } from "./scope.js";
import { firstPresent, risking, UNKNOWN, type Join, type Value } from "./value.js";

/** The risks of the arguments multiply. */
const MAX_RISKS = 16;

/** COALESCE, GREATEST or LEAST. */
export function coalesceValue(args: readonly Node[], scope: Scope): Value {
  const values = args.map((argument) => valueOf(argument, scope));
  const value = firstPresent(values);
  if (value.own === "never") return value;
  const isHinted = args.map((argument) => scope.facts.has(hint(keyOf(argument, scope))));
  if (isHinted.filter(Boolean).length > 1) return { ...UNKNOWN, blankedBy: value.blankedBy, shape: value.shape };
  if (value.own === "can-be") return value;

  const apart = values.map((one) => ({
    ...one,
    blankedBy: one.blankedBy.filter((join) => !value.blankedBy.includes(join)),
  }));
  const alternatives = apart.filter(({ blankedBy }, index) => isHinted[index] || blankedBy.some(isAlternative(scope)));
  return alternatives.length > 1 ? value : risking(value, apart.map(allRisks).reduce(together));
}

/** Of several such joins one may be sure to match: the sides of a FULL JOIN, arms, or those that a condition or a CHECK names. */
function isAlternative({ facts, ranges }: Scope): (join: Join) => boolean {
  const hinted = ranges.flatMap(({ columns }) => columns).filter(({ key }) => facts.has(hint(key)));
  return (join) =>
    join.isArm === true ||
    join.isFull === true ||
    facts.has(hint(joinKey(join))) ||
    hinted.some(({ value }) => value.blankedBy.includes(join));
}

function together(first: readonly Risk[], second: readonly Risk[]): Risk[] {
  const both = (left: Risk, right: Risk): Risk => {
    const reason = [...new Set([left.reason, right.reason])].filter(Boolean).join(" and ");
    return { ...left, ...right, parameters: [...left.parameters, ...right.parameters], ...(reason && { reason }) };
  };
  return first.flatMap((left) => second.map((right) => both(left, right))).slice(0, MAX_RISKS);
}
