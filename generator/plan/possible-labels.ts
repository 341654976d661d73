import { afterPrefix, segmentsOf } from "../../runtime/naming/labels.js";
import { snakeCase } from "../../runtime/naming/strategies.js";
import type { StatementModel } from "../model/declarations.js";
import { elementOf, entitiesOf, mappedProperties, type Nesting, nestingOf } from "../model/properties.js";
import type { PropertyModel, TypeUse } from "../model/types.js";
import type { PropertyNames } from "./names.js";

export interface PossibleLabel {
  readonly label: string;
  readonly property: PropertyModel;
  readonly isNamespace: boolean;
}

/** What can follow `head` in a label. That is empty, or namespaces that end in a dot or a `$`. */
export function possibleLabels(head: string, model: StatementModel, names: PropertyNames): PossibleLabel[] {
  const root = rowOf(model.returns.use);

  function suggest(property: PropertyModel, prefix: string): PossibleLabel[] {
    const nesting = nestingOf(property);
    if (nesting?.prefix !== undefined && head === "") {
      const plain = propertiesOf(nesting.use).filter((one) => !nestingOf(one));
      return plain.flatMap((one) => suggest(one, nesting.prefix!));
    }
    const column = nesting?.namespace ?? names.column(property, "read");
    const isOwnName = column === undefined || (nesting && column === property.name);
    return [
      {
        label: (nesting ? "" : prefix) + (isOwnName ? snakeCase(property.name) : column),
        property,
        isNamespace: nesting !== undefined,
      },
    ];
  }

  // A label has a property's whole path, or only its own namespace.
  const whole = follow(head, nestingsOf(root));
  const parents = head === "" ? [root] : whole.length > 0 ? whole : follow(head, allNestings(root));
  const prefix = head === "" ? (model.columnPrefix?.value ?? "") : "";
  return parents.flatMap(propertiesOf).flatMap((property) => suggest(property, prefix));
}

function follow(head: string, nestings: readonly Nesting[]): TypeUse[] {
  return nestings.flatMap(({ namespace, use }) => {
    const rest = afterPrefix(head, segmentsOf(namespace));
    return rest === undefined ? [] : rest === "" ? use : follow(rest, nestingsOf(use));
  });
}

function rowOf(use: TypeUse): TypeUse {
  const inner = use.type.kind === "map" ? use.type.value : elementOf(use);
  return inner ? rowOf(inner) : use;
}

const propertiesOf = (use: TypeUse): PropertyModel[] => entitiesOf(use).flatMap(mappedProperties);

const nestingsOf = (use: TypeUse): Nesting[] => propertiesOf(use).flatMap((property) => nestingOf(property) ?? []);

function allNestings(use: TypeUse, seen = new Set<TypeUse["type"]>()): Nesting[] {
  if (seen.has(use.type)) return [];
  seen.add(use.type);
  return nestingsOf(use).flatMap((nesting) => [nesting, ...allNestings(nesting.use, seen)]);
}
