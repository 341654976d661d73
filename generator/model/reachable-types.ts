import type { TypeUse } from "./types.js";

/** The uses, and all that their types hold at any depth. */
export function reachedFrom(roots: readonly TypeUse[]): TypeUse[] {
  const reached = new Set(roots);
  for (const use of reached) for (const part of partsOf(use)) reached.add(part);
  return [...reached];
}

/** The types that a type holds directly. */
export function partsOf({ type }: TypeUse): readonly TypeUse[] {
  switch (type.kind) {
    case "array":
    case "set":
    case "iterable":
      return [type.element];
    case "tuple":
      return type.elements;
    case "map":
      return [type.key, type.value];
    case "record":
      return [type.value];
    case "range":
      return [type.bound];
    case "mixed":
      return type.members;
    case "union":
      return type.variants.map((variant) => variant.use);
    case "entity":
      return [...type.properties.map((property) => property.use), ...(type.rest ? [type.rest] : [])];
    default:
      return [];
  }
}
