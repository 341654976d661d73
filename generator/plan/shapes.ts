import { type Member, SCALAR_LIST, SCALAR_SET, type Shape } from "../../runtime/naming/shape.js";
import { entitiesOf, isObject, mappedProperties, type Nesting, nestingOf } from "../model/properties.js";
import type { EntityType, PropertyModel, TypeUse } from "../model/types.js";
import type { PropertyNames } from "./names.js";

/** `Movie` and `Omit<Movie, "songs">` are one declaration; two types that share no more than a name are not. */
export function declarationOf(entity: EntityType): unknown {
  const file = entity.properties.at(-1)?.location.file;
  return entity.name === undefined ? entity : `${entity.name} in ${file}`;
}

/** Describes entities in the terms of column assignment. */
export class Shapes {
  private readonly names: PropertyNames;
  private readonly shapes = new Map<TypeUse["type"], Shape[]>();
  private readonly members = new Map<PropertyModel, Member>();

  constructor(names: PropertyNames) {
    this.names = names;
  }

  of(use: TypeUse): Shape[] {
    const shapes =
      this.shapes.get(use.type) ??
      entitiesOf(use).map((entity) => ({
        declaration: declarationOf(entity),
        // A tree's children are other rows, and take no columns.
        members: mappedProperties(entity)
          .filter(({ relation }) => !relation?.parentKey)
          .map((property) => this.member(property)),
        discriminant: use.type.kind === "union" ? use.type.discriminant : undefined,
      }));
    this.shapes.set(use.type, shapes);
    return shapes;
  }

  ofNested({ as, use }: Nesting): Shape[] {
    return isObject(use) ? this.of(use) : [as === "set" ? SCALAR_SET : SCALAR_LIST];
  }

  member(property: PropertyModel): Member {
    const nesting = nestingOf(property);
    const member: Member = this.members.get(property) ?? {
      name: property.name,
      column: this.names.column(property, "read"),
      key: property.primaryKey,
      nested: nesting && {
        kind: nesting.as === "one" ? "one" : "many",
        namespace: nesting.namespace,
        prefix: nesting.prefix,
        annotated: property.relation !== undefined,
        shapes: () => this.ofNested(nesting),
      },
    };
    this.members.set(property, member);
    return member;
  }
}
