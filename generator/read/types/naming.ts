import type { ts } from "ts-morph";
import type { PropertyModel } from "../../model/types.js";
import type { Lookups } from "../lookups.js";
import { declarationsOf, parentsOf } from "./lineage.js";

export type Naming = PropertyModel["naming"];

export function ownNaming({ annotations, checker }: Lookups, type: ts.Type): Naming {
  const naming = annotations.on(declarationsOf(checker, type)).Naming?.value;
  return naming && { strategy: naming.value, location: naming.location };
}

/**
 * The type's own strategy; else that of the parent that the property comes from; else, for a property that a subtype
 * adds, the one that the subtype inherits. A part of an intersection has no say over the other parts.
 */
export function namingOf(lookups: Lookups, type: ts.Type, property: string): Naming {
  const own = ownNaming(lookups, type);
  if (own) return own;
  const parents = parentsOf(lookups.checker, type);
  const owners = parents.filter((parent) => parent.getProperty(property));
  for (const parent of owners.length > 0 ? owners : parents) {
    const inherited = namingOf(lookups, parent, property);
    if (inherited) return inherited;
  }
  return undefined;
}
