import { allowsAbsence } from "../../../model/properties.js";
import type { NullFacts } from "../../columns.js";
import type { PlanContext } from "../../context.js";
import { type Declared, nullFixes } from "../../fixes/nulls.js";
import { offering, type Problem, warning } from "../../problems/problem.js";
import type { Pair } from "./pairs.js";

export const JOIN_NULL = "SM4063";

/** A NULL inside the JSON, where the type allows none. */
export function unexpectedNull(
  pair: Pair,
  { matched }: NullFacts,
  { subject }: PlanContext,
  within: Declared["within"],
): Problem[] {
  const { value, use, place, concerns, property, field, isAggregated } = pair;
  if (allowsAbsence(use) || property?.json?.empty !== undefined || (field?.absentOnNull && property?.omissible))
    return [];
  const { own, reason, nulledBy } = value.nullability;
  const fixes = offering(nullFixes({ name: place, use, concerns, ...(!property && within && { within }) }));
  const problem = (code: Problem["code"], why: string, remedy: string): Problem[] => [
    { ...warning(code, `${subject}: ${place} can be null in the JSON, because ${why}.`, remedy), ...fixes, concerns },
  ];
  if (own === "can-be") {
    const empty = "element" in use.type ? "coalesce(…, '[]'), or '{}' for an SQL array" : "coalesce(…)";
    return problem("SM4062", reason!, `Declare it as ${use.text} | null, or give it a value with ${empty}.`);
  }
  // The JSON of a folded child is read only where the child's joins matched.
  const join = isAggregated || (matched !== "all" && matched.size === 0) ? nulledBy[0] : undefined;
  if (!join) return [];
  const remedy = isAggregated
    ? "Keep that row out by a key of the joined table: coalesce(json_agg(…) filter (where b.id is not null), '[]')."
    : "Build the object only where the join matched, with case when b.id is not null then … end, and declare it | null.";
  return problem(JOIN_NULL, join.reason, `${remedy} To keep the null, declare ${place} as ${use.text} | null.`);
}
