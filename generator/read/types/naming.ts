import type { ts } from "ts-morph";
import type { PropertyModel } from "../../model/types.js";
import type { Scope } from "../scope.js";
import { declarationsOf, parentsOf } from "./lineage.js";

export type Naming = PropertyModel["naming"];

export function ownNaming({ annotations, checker }: Scope, type: ts.Type): Naming {
  const naming = annotations.on(declarationsOf(checker, type)).Naming?.value;
  return naming && { strategy: naming.value, location: naming.location };
}

/**
 * The type's own strategy; else that of the parent that the property comes from; else, for a property that a subtype
 * adds, the one that the subtype inherits. A part of an intersection has no say over the other parts.
 */
export function namingOf(scope: Scope, type: ts.Type, property: string): Naming {
  const own = ownNaming(scope, type);
  if (own) return own;
  const parents = parentsOf(scope.checker, type);
  const owners = parents.filter((parent) => parent.getProperty(property));
  for (const parent of owners.length > 0 ? owners : parents) {
    const inherited = namingOf(scope, parent, property);
    if (inherited) return inherited;
  }
  return undefined;
}
