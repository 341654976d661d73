import type { Form } from "../model/json-facts.js";
import { elementOf, entitiesOf, mappedProperties } from "../model/properties.js";
import type { TypeUse } from "../model/types.js";
import type { PropertyNames } from "./names.js";

/** PostgreSQL's limit, which also ends a recursive array type. */
const MAX_DIMENSIONS = 6;

/** What a container holds under a key or an index; without a step, under those that the SQL does not spell out. */
export function formsAt(form: Form & { kind: "object" | "array" }, step: string | number | undefined): readonly Form[] {
  if (form.kind === "object") {
    if (typeof step === "number") return [];
    return (form.fields.findLast(({ key }) => key === step)?.value ?? form.rest?.value)?.forms ?? [];
  }
  if (typeof step === "string") return [];
  if (form.layout !== "tuple") return form.items.flatMap((item) => item.forms);
  return step === undefined ? [] : (form.items[step]?.forms ?? []);
}

export function keysOf(use: TypeUse, names: PropertyNames): string[] {
  return entitiesOf(use).flatMap((entity) => entity.properties.flatMap((one) => names.jsonKeys(one, entity)));
}

/** The types that a member is revived as. */
export function usesAt(
  use: TypeUse,
  step: string | number | undefined,
  arrays: readonly (Form & { kind: "array" })[],
  names: PropertyNames,
): TypeUse[] {
  const { type } = use;
  if (type.kind === "map" && arrays.length > 0)
    return [{ ...use, type: { kind: "tuple", elements: [type.key, type.value] } }];
  if (type.kind === "map" || type.kind === "record") return [type.value];
  if (type.kind === "tuple") {
    const element = typeof step === "number" ? type.elements[step] : undefined;
    return element ? [element] : type.open?.repeats ? type.elements.slice(-1) : [];
  }
  let element = elementOf(use);
  // Only the data knows how many dimensions an SQL array has.
  const isMatrix = arrays.some(({ layout }) => layout === "matrix");
  for (let depth = 1; isMatrix && element && elementOf(element) && depth < MAX_DIMENSIONS; depth++)
    element = elementOf(element);
  if (element) return [element];
  return entitiesOf(use).flatMap((entity) => {
    const named = mappedProperties(entity).filter((one) => names.jsonKeys(one, entity).some((key) => key === step));
    return named.length > 0 ? named.map((one) => one.use) : (entity.rest ?? []);
  });
}
