import { allowsAbsence, entitiesOf, isObject } from "../../model/properties.js";
import type { TypeUse } from "../../model/types.js";
import type { PlanContext } from "../context.js";
import { type Argument, type PathStart, propertiesNamed, propertyNamesOf, startOf } from "../parameters.js";
import { objectByVariant } from "../problems/binding-objects.js";
import { unknownProperty } from "../problems/binding.js";
import type { Problem } from "../problems/problem.js";

/** What a path leads to. Its `rest` has the properties' own names. */
export interface Reached extends PathStart {
  readonly use: TypeUse;
  /** It, or an object on the way to it, may be missing. */
  readonly mayBeAbsent: boolean;
}

export function reach(path: readonly string[], all: readonly Argument[], context: PlanContext): Reached | Problem {
  const start = startOf(path, all, context);
  if ("code" in start) return start;
  const { argument } = start;
  let reached: Reached = { argument, rest: [], use: argument.use, mayBeAbsent: allowsAbsence(argument.use) };
  for (const segment of start.rest) {
    const { use, rest, mayBeAbsent } = reached;
    const found = entitiesOf(use).map((entity) => propertiesNamed(segment, entity, context)[0]);
    const property = found.find((one) => one !== undefined);
    if (!property) return unknownProperty(context.subject, nameOf(reached), use, segment, propertyNamesOf(use));
    if (isObject(property.use) && found.some((one) => one && one.use.type !== property.use.type))
      return objectByVariant(context.subject, `${nameOf(reached)}.${property.name}`);
    reached = {
      argument,
      rest: [...rest, property.name],
      use: property.use,
      mayBeAbsent: mayBeAbsent || found.some((one) => !one || allowsAbsence(one.use)),
    };
  }
  return reached;
}

/** The path as messages spell it, without its colon. */
export function nameOf({ argument, rest }: PathStart): string {
  return [argument.name ?? "argument", ...rest].join(".");
}
