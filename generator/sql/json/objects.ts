import type { Node } from "libpg-query";
import type { BuiltField, BuiltValue, Form, ObjectForm } from "../../model/json-facts.js";
import { as, withoutCasts } from "../tree.js";
import type { Scope } from "../walk/scope.js";
import { type FormReader, inJson, present, UNKNOWN_FORMS, UNKNOWN_VALUE } from "./forms.js";

export type Entry = readonly [key: Node | undefined, value: Node | undefined];

export function constantKey(node: Node | undefined): string | undefined {
  return as("A_Const", withoutCasts(node))?.sval?.sval;
}

/** An object with these keys and values. A key that is computed goes to its `rest`. */
export function objectOf(entries: readonly Entry[], absentOnNull: boolean, scope: Scope, reader: FormReader): Form[] {
  const parts = entries.map(([keyNode, valueNode]): ObjectForm => {
    const [key, value] = [constantKey(keyNode), inJson(reader.read(valueNode, scope))];
    if (key !== undefined)
      return { kind: "object", fields: [{ key, value, isWritten: reader.isOwn(scope), absentOnNull }] };
    const keys = reader.read(keyNode, scope).forms;
    return { kind: "object", fields: [], rest: { keys, value: absentOnNull ? present(value) : value } };
  });
  return [parts.reduce(merged, { kind: "object", fields: [] })];
}

function merged(left: ObjectForm, right: ObjectForm): ObjectForm {
  const kept = left.fields.filter(({ key }) => !right.fields.some((field) => field.key === key));
  const rest =
    left.rest && right.rest
      ? {
          keys: [...left.rest.keys, ...right.rest.keys],
          value: { ...UNKNOWN_VALUE, forms: [...left.rest.value.forms, ...right.rest.value.forms] },
        }
      : (left.rest ?? right.rest);
  return { kind: "object", fields: [...kept, ...right.fields], ...(rest && { rest }) };
}

const ANY_OBJECT: ObjectForm = { kind: "object", fields: [], rest: { keys: UNKNOWN_FORMS, value: UNKNOWN_VALUE } };

/** The `||` of two jsonb values, or of two arrays. */
export function concatenated(left: Form, right: Form): Form {
  if (left.kind === "array" && right.kind === "array") {
    const layout = left.layout === right.layout ? left.layout : "list";
    return { kind: "array", layout, items: [...left.items, ...right.items] };
  }
  if (right.kind === "object" && (left.kind === "object" || left.kind === "unknown"))
    return merged(left.kind === "object" ? left : ANY_OBJECT, right);
  if (left.kind === "object" && right.kind === "unknown") {
    // Any key can be overwritten.
    const overwritable = (field: BuiltField): BuiltField => ({
      ...field,
      value: { ...UNKNOWN_VALUE, forms: [...field.value.forms, ...UNKNOWN_FORMS] },
    });
    return { ...ANY_OBJECT, fields: left.fields.map(overwritable) };
  }
  const array = [left, right].find((form) => form.kind === "array");
  if (!array) return { kind: "unknown" };
  return array.layout === "matrix" ? array : { kind: "array", layout: "list", items: [...array.items, UNKNOWN_VALUE] };
}

/** What `json_strip_nulls` leaves, at any depth. */
export function stripped(form: Form): Form {
  const inner = (value: BuiltValue): BuiltValue => ({ ...value, forms: value.forms.map(stripped) });
  if (form.kind === "array") return { ...form, items: form.items.map(inner) };
  if (form.kind !== "object") return form;
  const fields = form.fields.map((field) => ({ ...field, value: inner(field.value), absentOnNull: true }));
  return { ...form, fields, ...(form.rest && { rest: { ...form.rest, value: present(inner(form.rest.value)) } }) };
}

/** The forms of `value -> key`. */
export function memberForms(forms: readonly Form[], key: string): Form[] {
  return forms.flatMap((form) => {
    if (form.kind !== "object") return form.kind === "unknown" ? form : [];
    return (form.fields.find((field) => field.key === key)?.value ?? form.rest?.value)?.forms ?? [];
  });
}
