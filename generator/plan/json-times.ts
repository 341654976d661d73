import type { Form, Times } from "../model/json-facts.js";
import type { Conversion } from "../model/conversion.js";
import type { TypeUse } from "../model/types.js";
import { membersOf } from "./checks/json/pairs.js";
import { formsAt, keysOf, usesAt } from "./json-members.js";
import type { PropertyNames } from "./names.js";

/** A conversion that reads the dates and timestamps in a column's JSON as columns of theirs would read. */
export function withTimes(conversion: Conversion, forms: readonly Form[], names: PropertyNames): Conversion {
  if (conversion.kind === "json") return { ...conversion, times: timesIn(forms, conversion.use, names) };
  if (conversion.kind !== "array") return conversion;
  const elements = forms.flatMap((form) => (form.kind === "array" ? form.items.flatMap((item) => item.forms) : form));
  return { ...conversion, element: withTimes(conversion.element, elements, names) };
}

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
  return form.type === "text" && (form.constant === undefined || /^[+-]?\d{4,}-/.test(String(form.constant)));
}
