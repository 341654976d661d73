import type { TypeName } from "libpg-query";
import type { Form, ScalarType } from "../../model/json-facts.js";
import type { BaseType, Catalog } from "../catalog.js";
import { strings } from "../tree.js";
import { arrayOf, scalar, UNKNOWN_FORMS, UNKNOWN_VALUE } from "./forms.js";

export function namesJson(type: TypeName | undefined): boolean {
  return !type?.arrayBounds && /^jsonb?$/.test(strings(type?.names).at(-1) ?? "");
}

function scalarTypeOf(name: string): ScalarType | undefined {
  if (/^(text|varchar|bpchar|name|uuid)$/.test(name)) return "text";
  if (/^(int[248]|float[48]|numeric)$/.test(name)) return "number";
  if (/^(date|timestamp(tz)?)$/.test(name)) return "time";
  return name === "bool" ? "boolean" : name === "bytea" ? "bytes" : undefined;
}

/** What `to_json` makes of a built-in type, such as `int4` or `date[]`. */
export function typeForms(name: BaseType | undefined): readonly Form[] {
  if (!name) return UNKNOWN_FORMS;
  if (name.endsWith("[]")) return arrayOf("matrix", [{ ...UNKNOWN_VALUE, forms: typeForms(name.slice(0, -2)) }]);
  const type = scalarTypeOf(name);
  if (type === "time") return [{ kind: "scalar", type, isZoneless: name !== "timestamptz" }];
  return type ? scalar(type) : UNKNOWN_FORMS;
}

export function namedForms(type: TypeName | undefined, catalog: Catalog): readonly Form[] {
  const base = catalog.type(strings(type?.names))?.baseType;
  return typeForms(type?.arrayBounds ? `${base ?? ""}[]` : base);
}
