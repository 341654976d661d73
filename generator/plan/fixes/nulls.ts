import type { Fix } from "../../model/diagnostic.js";
import { elementOf } from "../../model/properties.js";
import type { TypeSite } from "../../model/type-site.js";
import type { PropertyModel, TypeUse } from "../../model/types.js";
import type { Problem } from "../problems/problem.js";

/** A declared type that a value is read into. */
export interface Declared {
  /** For messages: `Movie.name`. */
  readonly name: string;
  readonly use: TypeUse;
  readonly concerns?: Problem["concerns"];
  /** The declared type that has it, unless that is a property among `concerns`. */
  readonly within?: Pick<PropertyModel, "use" | "site">;
}

/** Adds `| null` where the type is written: in its property, or in the return type. */
export function nullFixes({ name, use, concerns = [], within }: Declared): Fix[] {
  const declared = within ? [within] : concerns.filter((concern) => "use" in concern);
  const site = declared.map((whole) => siteOf(use, whole.use, whole.site)).find(Boolean);
  return site ? [{ title: `Add "| null" to the type of ${name}`, edits: site.orNull }] : [];
}

function siteOf(part: TypeUse, whole: TypeUse | undefined, site: TypeSite | undefined): TypeSite | undefined {
  if (!whole || !site) return undefined;
  if (part === whole) return site;
  return siteOf(part, whole.type.kind === "map" ? whole.type.value : elementOf(whole), site.element);
}
