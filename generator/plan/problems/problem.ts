import type { Diagnostic, Fix } from "../../model/diagnostic.js";
import type { EntityType, PropertyModel } from "../../model/types.js";

/** A diagnostic that has no place yet. */
export interface Problem extends Omit<Diagnostic, "location"> {
  /** The properties and types that a warning is about, so that `@AllowWarning` on one of them can silence it. */
  readonly concerns?: readonly Concern[] | undefined;
  /** A segment of a parameter's path that is none of the known ones, from which `withPathFixes` makes a fix. */
  readonly misspelt?: { readonly name: string; readonly known: readonly string[] };
}

export type Concern = PropertyModel | EntityType;

export function error(code: Problem["code"], message: string, remedy: string): Problem {
  return { code, severity: "error", message, remedy };
}

export function warning(code: Problem["code"], message: string, remedy: string): Problem {
  return { code, severity: "warning", message, remedy };
}

export function offering(fixes: readonly Fix[] = []): Pick<Problem, "fixes"> {
  return fixes.length > 0 ? { fixes } : {};
}

export function list(items: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}

export function quoted(items: readonly unknown[]): string {
  return list(items.map((item) => JSON.stringify(item)));
}
