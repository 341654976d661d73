import type { Node, ParamRef } from "libpg-query";
import type { NullCause, ParameterRef } from "../../model/nullability.js";
import { as, each, nodesIn, withoutCasts } from "../tree.js";
import { UNKNOWN, type Value, withCategory, withNullCauses } from "./value.js";

export function parameterRef({ number = 0, location = 0 }: ParamRef): ParameterRef {
  return { number, location };
}

export function parametersIn(tree: unknown): ParameterRef[] {
  return each("ParamRef", nodesIn(tree)).map(parameterRef);
}

export function parameterValue(parameter: ParamRef): Value {
  return withCategory(withNullCauses(UNKNOWN, [{ parameters: [parameterRef(parameter)] }]), "untyped");
}

/** Any one element of an array. */
export function elementValue(array: Node | undefined): Value {
  const parameter = as("ParamRef", withoutCasts(array));
  return withNullCauses(UNKNOWN, parameter && [{ parameters: [{ ...parameterRef(parameter), isElement: true }] }]);
}

/** Every known way for the value to be NULL: its own, its outer joins' and its `nullCauses`. */
export function allNullCauses({ own, reason, nulledBy, nullCauses = [] }: Value): NullCause[] {
  const [join] = nulledBy;
  if (own === "can-be") return [{ parameters: [], reason: reason! }, ...nullCauses];
  return join ? [{ parameters: [], reason: join.reason, needsJoins: true }, ...nullCauses] : [...nullCauses];
}

/** The value as "unknown", with each way to be NULL as a `NullCause`, so that it leads to warnings and no errors. */
export function softened(value: Value): Value {
  return withNullCauses(UNKNOWN, allNullCauses(value));
}
