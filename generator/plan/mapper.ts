import type { EntityDeclaration } from "../model/declarations.js";
import { entitiesOf, isObject, mappedProperties, nestingOf } from "../model/properties.js";
import type { EntityType, TypeUse } from "../model/types.js";
import type { PlanContext } from "./context.js";
import { jsonObstacle } from "./json.js";
import { notBuildable, notMappable } from "./problems/types.js";

/** Checks that a mapper can build an `@Entity`, whatever columns it is given later. */
export function checkMapper({ use, location }: EntityDeclaration, context: PlanContext): void {
  const seen = new Set<EntityType>();
  const queue: TypeUse[] = [use];
  for (const next of queue) {
    for (const entity of entitiesOf(next).filter((entity) => !seen.has(entity))) {
      seen.add(entity);
      if (entity.construction.kind === "impossible") {
        context.report(
          notBuildable(context.subject, { place: entity.name ?? next.text, ...entity.construction }),
          location,
        );
      }
      for (const property of mappedProperties(entity)) {
        const child = nestingOf(property)?.use;
        const obstacle = child && isObject(child) ? undefined : jsonObstacle(property.use, "read", context.names);
        if (child) queue.push(child);
        if (!obstacle || property.omissible) continue;
        const place = `${entity.name ?? next.text}.${property.name}`;
        context.report(notMappable(context.subject, { ...obstacle, place }), property.location);
      }
    }
  }
}
