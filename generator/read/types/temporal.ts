import { ts } from "ts-morph";
import { isTemporalName, type TypeModel } from "../../model/types.js";
import type { Lookups } from "../lookups.js";
import { targetOf } from "../names/symbols.js";
import { partsOf } from "./compiler.js";

/** The model of a class of Temporal that pairs with a column type. */
export function temporalModel({ checker, exports }: Lookups, type: ts.Type): TypeModel | undefined {
  for (const { symbol } of partsOf(type)) {
    const declaration = symbol?.declarations?.[0];
    const namespace = declaration?.parent?.parent;
    if (!namespace || !ts.isModuleDeclaration(namespace) || namespace.name.text !== "Temporal") continue;
    const { name } = symbol;
    if (!isTemporalName(name) || !namespace.getSourceFile().isDeclarationFile) continue;
    const ref = exports.refTo(targetOf(checker, checker.getSymbolAtLocation(namespace.name)!), "value");
    // The package temporal-spec has the types alone.
    const hasValues = ref && !("package" in ref.from && ref.from.package === "temporal-spec");
    return { kind: "temporal", name, hasBrand: type.isIntersection(), ...(hasValues && { polyfill: ref }) };
  }
  return undefined;
}
