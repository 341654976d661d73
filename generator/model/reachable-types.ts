import type { TypeModel, TypeUse } from "./types.js";

/** The uses, and all that their types hold at any depth. */
export function reachedFrom(roots: readonly TypeUse[]): TypeUse[] {
  const reached = new Set(roots);
  for (const { type } of reached) for (const use of usesIn(type)) reached.add(use);
  return [...reached];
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
