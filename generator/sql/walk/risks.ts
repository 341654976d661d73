import type { Node, ParamRef } from "libpg-query";
import type { ParameterRef, Risk } from "../../model/nullability.js";
import { as, each, nodesIn, withoutCasts } from "../tree.js";
import { risking, shaped, UNKNOWN, type Value } from "./value.js";

export function parameterRef({ number = 0, location = 0 }: ParamRef): ParameterRef {
  return { number, location };
}

export function parametersIn(tree: unknown): ParameterRef[] {
  return each("ParamRef", nodesIn(tree)).map(parameterRef);
}

export function parameterValue(parameter: ParamRef): Value {
  return shaped(risking(UNKNOWN, [{ parameters: [parameterRef(parameter)] }]), "untyped");
}

/** Any one element of an array. */
export function elementValue(array: Node | undefined): Value {
  const parameter = as("ParamRef", withoutCasts(array));
  return risking(UNKNOWN, parameter && [{ parameters: [{ ...parameterRef(parameter), isElement: true }] }]);
}

/** Every known way for the value to be NULL, as a risk. */
export function allRisks({ own, reason, blankedBy, risks = [] }: Value): Risk[] {
  const [join] = blankedBy;
  if (own === "can-be") return [{ parameters: [], reason: reason! }, ...risks];
  return join ? [{ parameters: [], reason: join.reason, needsJoins: true }, ...risks] : [...risks];
}

/** The value with no promise, and with warnings in place of its errors. */
export function softened(value: Value): Value {
  return risking(UNKNOWN, allRisks(value));
}
