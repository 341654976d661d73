import type { Form, RecordColumn, RecordInput } from "../../../model/json-facts.js";
import { elementOf, isObject, storedProperties } from "../../../model/properties.js";
import type { EntityType, PropertyModel, TypeUse } from "../../../model/types.js";
import type { PlanContext } from "../../context.js";
import { scalarKindOf } from "../../conversion.js";
import { type Problem, warning } from "../../problems/problem.js";

type Misfit = readonly [reason: string, remedy: string];

/** The properties whose stored form their column reads as something else, or refuses. */
export function misreadProperties(input: RecordInput, entity: EntityType, context: PlanContext): Problem[] {
  return storedProperties(entity).flatMap((property) => {
    const column = input.columns.find(({ name }) => name === context.names.jsonKey(property));
    const misfit = column && propertyMisfit(property, column, context);
    if (!misfit) return [];
    const message = `${context.subject}: ${input.routine} cannot fill "${column.name}" from ${property.name}, because ${misfit[0]}.`;
    return [{ ...warning("SM3041", message, misfit[1]), concerns: [property, entity] }];
  });
}

function propertyMisfit({ use, json }: PropertyModel, column: RecordColumn, context: PlanContext): Misfit | undefined {
  const { form, name, isJson } = column;
  const take = (type: string, expression: string): string =>
    `In the column list of jsonb_to_record(set), give it the type ${type}, and select ${expression}.`;
  if (isJson) {
    if (use.type.kind !== "codec") return undefined;
    return ["a codec's text is sent as a JSON string", take("text", `${name}::jsonb`)];
  }
  const type = form.kind === "scalar" ? form.type : undefined;
  if (json && type === "bytes")
    return ["its JSON is sent in place, not as bytes", take("jsonb", `convert_to(${name}::text, 'UTF8')`)];
  if (json && type === "text") {
    const isQuoted = ["string", "date", "bigint", "bytes", "buffer"].includes(scalarKindOf(use) ?? "");
    return isQuoted ? ["a JSON string loses its quotes there", take("jsonb", `${name}::text`)] : undefined;
  }
  if (use.type.kind === "bytes" && type === "bytes")
    return ["bytes are sent as base64, which bytea takes for text", take("text", `decode(${name}, 'base64')`)];
  if (use.type.kind === "date" && form.kind === "scalar" && form.isZoneless && context.localTimestamps)
    return ["a Date is sent in UTC, not on the process's clock", "Pass it as a string in local time."];
  return valueMisfit(use, form);
}

function valueMisfit(use: TypeUse, form: Form): Misfit | undefined {
  const { kind } = use.type;
  if (kind === "map")
    return ["a Map is sent as an array of pairs", "Declare it as a Record, or give the column the type jsonb."];
  const element = elementOf(use);
  if (form.kind === "array" && element) {
    const item = form.items[0]?.forms[0];
    return item && valueMisfit(element, elementOf(element) ? form : item);
  }
  if (form.kind !== "scalar" && form.kind !== "array") return undefined;
  const type = form.kind === "array" ? "array" : form.type;
  if (kind === "bytes" && type === "bytes")
    return [
      "bytes are sent as base64, which bytea takes for text",
      "Take them as text[], and decode(…, 'base64') each.",
    ];
  const isContainer = element !== undefined || isObject(use) || kind === "record";
  const wanted = isContainer ? "text" : FITS[scalarKindOf(use) ?? ""];
  if (wanted === undefined || type === wanted || type === "text") return undefined;
  return [`that column's type does not read ${use.text} as JSON has it`, "Change the column's type or the property's."];
}

/** The one type besides text that reads each kind. A string may spell any. */
const FITS: Partial<Record<string, string>> = {
  number: "number",
  bigint: "number",
  boolean: "boolean",
  date: "time",
  bytes: "bytes",
  buffer: "bytes",
};
