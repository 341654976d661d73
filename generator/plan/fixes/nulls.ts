import type { Fix } from "../../model/diagnostic.js";
import { elementOf } from "../../model/properties.js";
import type { TypeSite } from "../../model/type-site.js";
import type { TypeUse } from "../../model/types.js";
import type { Target } from "../columns.js";

/** Adds `| null` where the target's type is written: in its property, or in the return type. */
export function nullFixes({ name, use, concerns = [], within }: Target): Fix[] {
  const declared = within ? [within] : concerns.filter((concern) => "use" in concern);
  const site = declared.map((whole) => siteOf(use, whole.use, whole.site)).find(Boolean);
  return site ? [{ title: `Add "| null" to the type of ${name}`, edits: site.orNull }] : [];
}

function siteOf(part: TypeUse, whole: TypeUse | undefined, site: TypeSite | undefined): TypeSite | undefined {
  if (!whole || !site) return undefined;
  if (part === whole) return site;
  return siteOf(part, whole.type.kind === "map" ? whole.type.value : elementOf(whole), site.element);
}
