import type { RecordInput } from "../../../model/json-facts.js";
import type { Access } from "../../../model/binding-plan.js";
import { allowsAbsence, elementOf, entitiesOf } from "../../../model/properties.js";
import type { TypeUse } from "../../../model/types.js";
import type { PlanContext } from "../../context.js";
import type { Problem } from "../../problems/problem.js";
import { misreadProperties } from "./record-encoding.js";
import { unfilledColumns } from "./record-keys.js";

/** The problems of a parameter that `jsonb_to_record` or one of its kin spreads over columns. */
export function recordProblems(input: RecordInput, access: Access, context: PlanContext): Problem[] {
  return sentAsJson(access, false).flatMap(({ use, mayBeNull }) => {
    if (["unknown", "codec", "mixed", "tuple"].includes(use.type.kind)) return [];
    const isSet = input.routine.endsWith("set");
    const record = isSet ? elementOf(use) : use;
    if (!record || !["entity", "union", "record", "unknown", "codec", "mixed"].includes(record.type.kind))
      return [notRecords(input, use, mayBeNull || (record !== undefined && isSet), context)];
    const entities = entitiesOf(record);
    if (entities.length === 0) return [];
    return [
      ...unfilledColumns(input, entities, context),
      ...entities.flatMap((entity) => misreadProperties(input, entity, context)),
    ];
  });
}

function sentAsJson(access: Access, isOptional: boolean): { use: TypeUse; mayBeNull: boolean }[] {
  const mayBeNull = isOptional || allowsAbsence(access.use);
  if (access.kind === "value") return access.conversion.kind === "json" ? [{ use: access.use, mayBeNull }] : [];
  if (access.kind === "variants") return access.variants.flatMap(({ next }) => sentAsJson(next, true));
  return access.kind === "property" ? sentAsJson(access.next, mayBeNull) : [];
}

/** NULL and an empty array get through, so a call that can pass those does not always fail. */
function notRecords({ routine, path }: RecordInput, use: TypeUse, canPass: boolean, { subject }: PlanContext): Problem {
  const isSet = routine.endsWith("set");
  const name = `:${path.join(".")}`;
  const isOther = isSet ? entitiesOf(use).length > 0 : elementOf(use) !== undefined;
  return {
    code: "SM3042",
    severity: canPass || use.type.kind === "map" ? "warning" : "error",
    message: `${subject}: ${routine} takes ${isSet ? "an array of objects" : "an object"}, and ${name} is ${use.text}.`,
    remedy: isOther
      ? `Call ${isSet ? routine.slice(0, -3) : `${routine}set`} instead.`
      : use.type.kind === "string"
        ? `A string is sent as a JSON string. For JSON text, write ${name}::text::${routine.split("_")[0]}.`
        : `Pass ${isSet ? "an array of objects" : "an object"}.${use.type.kind === "map" ? " A Map is sent as an array of pairs." : ""}`,
  };
}
