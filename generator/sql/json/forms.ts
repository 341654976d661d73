import type { Node } from "libpg-query";
import type { ArrayForm, BuiltValue, Form, ScalarType } from "../../model/json-facts.js";
import type { Scope } from "../walk/scope.js";
import { NEVER, nullabilityOf, UNKNOWN } from "../walk/value.js";

/** Reads the JSON forms of a subexpression. It is passed in because importing it would make a cycle. */
export interface FormReader {
  read(node: Node | undefined, scope: Scope): BuiltValue;
  /** Whether a scope is the statement's own, and not a view's. */
  isOwn(scope: Scope): boolean;
}

export const UNKNOWN_FORMS: readonly Form[] = [{ kind: "unknown" }];
export const UNKNOWN_VALUE: BuiltValue = { nullability: nullabilityOf(UNKNOWN), forms: UNKNOWN_FORMS };

export function scalar(type: ScalarType): Form[] {
  return [{ kind: "scalar", type }];
}

export function arrayOf(layout: ArrayForm["layout"], items: readonly BuiltValue[]): Form[] {
  return [{ kind: "array", layout, items: items.map(inJson) }];
}

export function inJson(value: BuiltValue): BuiltValue {
  return { ...value, forms: value.forms.map((form) => (form.kind === "scalar" ? { ...form, isJson: true } : form)) };
}

export function present(value: BuiltValue): BuiltValue {
  return { ...value, nullability: nullabilityOf(NEVER) };
}

/** The forms of an array's elements. */
export function elementForms(forms: readonly Form[]): Form[] {
  return forms.flatMap((form) => (form.kind === "array" ? form.items.flatMap((item) => item.forms) : UNKNOWN_FORMS));
}

export function withoutNullItems(forms: readonly Form[]): Form[] {
  return forms.map((form) => (form.kind === "array" ? { ...form, items: form.items.map(present) } : form));
}

/** The forms of JSON text; of `'[]'`, say. */
export function parsedForms(text: string): readonly Form[] {
  try {
    return constantValue(JSON.parse(text)).forms;
  } catch {
    return UNKNOWN_FORMS;
  }
}

function constantValue(json: unknown): BuiltValue {
  if (json === null) return { nullability: { own: "can-be", reason: "the SQL says null", nulledBy: [] }, forms: [] };
  return present({ ...UNKNOWN_VALUE, forms: constantForms(json!) });
}

function constantForms(json: NonNullable<unknown>): Form[] {
  if (Array.isArray(json)) return arrayOf("tuple", json.map(constantValue));
  if (typeof json === "string") return [{ kind: "scalar", type: "text", constant: json, isJson: true }];
  if (typeof json !== "object")
    return [{ kind: "scalar", type: typeof json === "number" ? "number" : "boolean", isJson: true }];
  const fields = Object.entries(json).map(([key, item]) => ({ key, value: constantValue(item), isWritten: false }));
  return [{ kind: "object", fields }];
}

/** Any one of several expressions, to which PostgreSQL gives one type. A quoted literal takes the others' type. */
export function eitherOf(branches: readonly (readonly Form[])[], isJson: boolean): readonly Form[] {
  const forms = branches.flat();
  const literalOf = (form: Form): string | undefined =>
    form.kind === "scalar" && !form.isJson && typeof form.constant === "string" ? form.constant : undefined;
  const typed = forms.filter((form) => literalOf(form) === undefined);
  const plain = typed.find((form) => form.kind === "scalar" && !form.isJson);
  if (plain?.kind === "scalar") return scalar(plain.type);
  if (isJson) return forms.flatMap((form) => (literalOf(form) === undefined ? form : parsedForms(literalOf(form)!)));
  if (typed.length === 0) return forms;
  // Beside an SQL array of a known type, any other branch has that type too.
  const arrays = typed.filter((form) => form.kind === "array" && form.layout === "matrix");
  return arrays.length > 0 ? typed.filter((form) => form.kind === "array") : typed;
}
