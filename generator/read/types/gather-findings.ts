import { reachedFrom } from "../../model/reachable-types.js";
import type { TypeModel, TypeUse } from "../../model/types.js";
import { Findings } from "../findings.js";

/** The findings of a type and of all that it holds. */
export function gatherFindings(root: TypeUse, findingsByModel: ReadonlyMap<TypeModel, Findings>): Findings {
  const gathered = new Findings();
  for (const model of new Set(reachedFrom([root]).map(({ type }) => type))) {
    const findings = findingsByModel.get(model);
    if (findings) gathered.absorb(findings);
  }
  return gathered;
}
