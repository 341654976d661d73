import type { ModuleModel } from "../model/declarations.js";
import { factoryName, mapperName } from "../model/export-names.js";
import type { PropertyPlan } from "../model/plan.js";
import type { EntityType, PropertyModel } from "../model/types.js";
import type { PlanContext } from "./context.js";
import { checkMapper } from "./mapper.js";
import type { PropertyNames } from "./names.js";
import { sameExportName } from "./problems/types.js";
import { planProperty } from "./properties.js";

/** The checks that belong to no one statement. */
export function checkModule(module: ModuleModel, contextFor: (subject: string) => PlanContext): void {
  for (const entity of module.entities) checkMapper(entity, contextFor(mapperName(entity.name)));
  const exports = [
    ...module.daos.map((dao) => ({ ...dao, exported: factoryName(dao.name) })),
    ...module.entities.map((entity) => ({ ...entity, exported: mapperName(entity.name) })),
  ];
  for (const one of exports) {
    const first = exports.find(({ exported }) => exported === one.exported)!;
    if (first !== one) contextFor(one.name).report(sameExportName(one.exported, [first.name, one.name]), one.location);
  }
}

/** Plans a property when it is first asked for: a type can reach far more properties than a file uses. */
export function propertyPlanner(names: PropertyNames): (property: PropertyModel, entity: EntityType) => PropertyPlan {
  const plans = new Map<PropertyModel, PropertyPlan>();
  return (property, entity) => {
    if (!plans.has(property)) plans.set(property, planProperty(property, entity, names));
    return plans.get(property)!;
  };
}
