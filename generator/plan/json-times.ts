import type { Times } from "../../runtime/json/times.js";
import { parseMoment } from "../../runtime/values/calendar.js";
import type { Form } from "../model/json-facts.js";
import { elementOf, entitiesOf, mappedProperties } from "../model/properties.js";
import type { TypeUse } from "../model/types.js";
import { membersOf } from "./checks/json/pairs.js";
import type { PropertyNames } from "./names.js";

/**
 * Where built JSON has a date or a timestamp for a `string`. A place that can also hold a text or stored JSON must stay
 * as it is, and goes to `onMixed`.
 */
export function timesIn(
  whole: readonly Form[],
  root: TypeUse,
  names: PropertyNames,
  onMixed?: (path: string) => void,
): Times | undefined {
  function isTimeText(forms: readonly Form[], uses: readonly TypeUse[], path: string): boolean {
    if (!uses.some(({ type }) => type.kind === "string") || !forms.some(isTime)) return false;
    if (!forms.some(mayLookLikeTime)) return true;
    onMixed?.(path);
    return false;
  }

  function visit(forms: readonly Form[], declared: readonly TypeUse[], path: string): Times | undefined {
    const uses = declared.flatMap(membersOf);
    if (uses.length === 0) return undefined;
    const objects = forms.filter((form) => form.kind === "object");
    const arrays = forms.filter((form) => form.kind === "array");
    const unknown = forms.filter((form) => form.kind === "unknown");
    const isKeyed = uses.some(({ type }) => type.kind === "record");
    const keyUses = uses.flatMap(({ type }) => (type.kind === "map" ? [type.key] : []));
    const keyForms = [...objects.flatMap(({ rest }) => rest?.keys ?? []), ...unknown];
    const keys = isTimeText(keyForms, isKeyed ? [STRING] : keyUses, `${path}'s keys`);

    const member = (step: string | number | undefined): Times | undefined => {
      const inner = [...objects, ...arrays].flatMap((form) => formsAt(form, step));
      if (inner.length === 0) return undefined;
      const place = typeof step === "string" ? `${path}.${step}` : `${path}[${step ?? ""}]`;
      const innerUses = uses.flatMap((use) => usesAt(use, step, arrays, names));
      return visit([...inner, ...unknown], innerUses, place);
    };
    const steps = new Set<string | number>([
      ...objects.flatMap(({ fields }) => fields.map(({ key }) => key)),
      ...(objects.some(({ rest }) => rest) ? uses.flatMap((use) => keysOf(use, names)) : []),
      ...arrays.flatMap(({ layout, items }) => (layout === "tuple" ? [...items.keys()] : [])),
      ...uses.flatMap(({ type }) => (type.kind === "tuple" && arrays.length > 0 ? [...type.elements.keys()] : [])),
    ]);
    const others = member(undefined);
    // Beside `others`, a member without times is listed too, so that it stays as it is.
    const at = [...steps].flatMap((step) => {
      const times = member(step) ?? (others && {});
      return times ? [[step, times] as const] : [];
    });
    const times: Times = {
      ...(isTimeText(forms, uses, path) && { here: true }),
      ...(keys && { keys }),
      ...(at.length > 0 && { at }),
      ...(others && { others }),
    };
    return Object.keys(times).length > 0 ? times : undefined;
  }

  return visit(whole, [root], "");
}

const STRING: TypeUse = {
  type: { kind: "string", branded: false },
  allowsNull: false,
  allowsUndefined: false,
  text: "string",
};

function isTime(form: Form): boolean {
  return form.kind === "scalar" && (form.type === "time" || form.type === "difference");
}

function mayLookLikeTime(form: Form): boolean {
  if (form.kind !== "scalar") return form.kind === "unknown";
  return form.type === "text" && (form.constant === undefined || parseMoment(String(form.constant)) !== undefined);
}

/** What a container holds under a key or an index; without a step, under those that the SQL does not spell out. */
function formsAt(form: Form & { kind: "object" | "array" }, step: string | number | undefined): readonly Form[] {
  if (form.kind === "object") {
    if (typeof step === "number") return [];
    return (form.fields.findLast(({ key }) => key === step)?.value ?? form.rest?.value)?.forms ?? [];
  }
  if (typeof step === "string") return [];
  if (form.layout !== "tuple") return form.items.flatMap((item) => item.forms);
  return step === undefined ? [] : (form.items[step]?.forms ?? []);
}

function keysOf(use: TypeUse, names: PropertyNames): string[] {
  return entitiesOf(use).flatMap((entity) => entity.properties.flatMap((one) => names.jsonKeys(one, entity)));
}

/** The types that a member is revived as. */
function usesAt(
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

const MAX_DIMENSIONS = 6;
