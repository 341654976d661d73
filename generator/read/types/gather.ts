import type { TypeModel, TypeUse } from "../../model/types.js";
import { Findings } from "../findings.js";

/** The findings of a model and of all that it holds. */
export function gatherFindings(root: TypeModel, findingsByModel: ReadonlyMap<TypeModel, Findings>): Findings {
  const gathered = new Findings();
  const reached = new Set([root]);
  for (const model of reached) {
    const findings = findingsByModel.get(model);
    if (findings) gathered.absorb(findings);
    for (const { type } of usesIn(model)) reached.add(type);
  }
  return gathered;
}

function usesIn(model: TypeModel): readonly TypeUse[] {
  switch (model.kind) {
    case "array":
    case "set":
    case "iterable":
      return [model.element];
    case "tuple":
      return model.elements;
    case "map":
      return [model.key, model.value];
    case "record":
      return [model.value];
    case "entity":
      return model.properties.map(({ use }) => use);
    case "union":
      return model.variants.map(({ use }) => use);
    case "mixed":
      return model.members;
    default:
      return [];
  }
}
