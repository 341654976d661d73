import type { ArrayForm, Form, ScalarForm, ScalarType } from "../../../model/json-facts.js";
import type { TypeModel, TypeUse } from "../../../model/types.js";
import type { PlanContext } from "../../context.js";
import { type Problem, warning } from "../../problems/problem.js";
import { membersOf, type Pair } from "./pairs.js";

/** What each scalar reviver can take. A text may spell a date, an integer or base64. */
const ACCEPTED: Partial<Record<TypeModel["kind"], readonly ScalarType[]>> = {
  string: ["text", "time", "difference", "bytes", "number"],
  number: ["number", "difference"],
  bigint: ["number", "difference", "text"],
  boolean: ["boolean"],
  date: ["time", "difference", "text"],
  bytes: ["bytes", "text"],
  temporal: ["time", "difference", "text"],
  range: ["text"],
  floats: ["text"],
};

const SCALARS: Readonly<Record<ScalarType, readonly [words: string, declaration: string]>> = {
  text: ["a string", "string"],
  number: ["a number", "number"],
  boolean: ["a boolean", "boolean"],
  time: ["a date or a timestamp", "Date or string"],
  difference: ["a time or a span of time", "string"],
  bytes: ["bytes", "Uint8Array"],
};

/** The forms of a value that the reviver of its type refuses. */
export function wrongKinds({ value, use, place, concerns, property }: Pair, { subject }: PlanContext): Problem[] {
  return value.forms.flatMap((form) => {
    const isEmbedded = property?.json && form.kind === "scalar" && (form.type === "text" || form.type === "bytes");
    if (form.kind === "unknown" || isEmbedded || membersOf(use).some((member) => accepts(member, form))) return [];
    const [words, declaration] = described(form, use);
    const message = `${subject}: the JSON has ${words} for ${place}, which is declared ${use.text}.`;
    return [{ ...warning("SM4061", message, `Declare it as ${declaration}, or change the SQL.`), concerns }];
  });
}

function accepts({ type }: TypeUse, form: Exclude<Form, { kind: "unknown" }>): boolean {
  if (type.kind === "unknown" || type.kind === "codec") return true;
  if (form.kind === "object") return ["entity", "union", "record", "map", "range"].includes(type.kind);
  if (form.kind === "array")
    return type.kind === "tuple" ? fitsLength(type, form) : "element" in type || ["map", "floats"].includes(type.kind);
  if ("element" in type) return type.element.type.kind === "range" && form.type === "text";
  if (type.kind === "literals") return type.values.some((literal) => mayBe(literal, form));
  return ACCEPTED[type.kind]?.includes(form.type) ?? false;
}

function mayBe(literal: unknown, { type, constant }: ScalarForm): boolean {
  if (constant !== undefined) return literal === constant;
  if (type === "difference") return true;
  return typeof literal === (type === "number" || type === "boolean" ? type : "string");
}

function fitsLength({ elements, open }: TypeModel & { kind: "tuple" }, { layout, items }: ArrayForm): boolean {
  if (layout !== "tuple") return true;
  return (
    items.length >= (open?.required ?? elements.length) && (open?.repeats === true || items.length <= elements.length)
  );
}

function described(form: Exclude<Form, { kind: "unknown" }>, { type }: TypeUse): readonly [string, string] {
  if (form.kind === "object") return ["an object", "an object type"];
  if (form.kind === "array")
    return [type.kind === "tuple" ? `an array of ${form.items.length}` : "an array", "an array"];
  const [words, declaration] = SCALARS[form.type];
  return [form.constant === undefined ? words : JSON.stringify(form.constant), declaration];
}
