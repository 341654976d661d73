import type { BuiltField, BuiltValue, Form, ObjectForm } from "../../../model/json-facts.js";
import { discriminantUse, elementOf, mappedProperties } from "../../../model/properties.js";
import type { EntityType, PropertyModel, TypeUse, UnionType } from "../../../model/types.js";
import type { PropertyNames } from "../../names.js";
import type { Concern } from "../../problems/problem.js";

/** A part of the JSON that a statement builds, and the type that is declared for it. */
export interface Pair {
  readonly value: BuiltValue;
  readonly use: TypeUse;
  /** For messages: `Author.books[].title`. */
  readonly place: string;
  readonly concerns: readonly Concern[];
  readonly property?: PropertyModel;
  readonly field?: BuiltField;
  /** It is in an element of an aggregate, so it comes from another row than the result's. */
  readonly isAggregated: boolean;
}

/** The field that a reviver takes for a property. */
export function fieldFor(
  form: ObjectForm,
  property: PropertyModel,
  entity: EntityType,
  names: PropertyNames,
): BuiltField | undefined {
  return names.jsonKeys(property, entity).flatMap((key) => form.fields.findLast((field) => field.key === key) ?? [])[0];
}

/** The entity that an object is read as. For a union, only a constant discriminant tells. */
export function entityFor(form: ObjectForm, { type }: TypeUse, names: PropertyNames): EntityType | undefined {
  if (type.kind !== "union") return type.kind === "entity" ? type : undefined;
  return type.variants.find(({ entity, values }) => {
    const tag = entity.properties.find(({ name }) => name === type.discriminant)!;
    const forms = fieldFor(form, tag, entity, names)?.value.forms;
    return forms?.every((one) => one.kind === "scalar" && values.includes(one.constant!));
  })?.entity;
}

/** The members of a union such as `string | string[]`, or the type itself. */
export function membersOf(use: TypeUse): readonly TypeUse[] {
  return use.type.kind === "mixed" ? use.type.members : [use];
}

/** A pair, and all the pairs inside it. */
export function pairsIn(pair: Pair, names: PropertyNames): Pair[] {
  const parts = pair.value.forms.flatMap((form) =>
    membersOf(pair.use).flatMap((use) => partsOf(form, { ...pair, use }, names)),
  );
  return [pair, ...parts.flatMap((part) => pairsIn(part, names))];
}

function partsOf(form: Form, { use, place, concerns, isAggregated }: Pair, names: PropertyNames): Pair[] {
  const { type } = use;
  if (form.kind === "array") {
    const inner = { concerns, isAggregated: isAggregated || form.layout !== "tuple" };
    return form.items.flatMap((item, index): Pair[] => {
      const element = type.kind === "tuple" && form.layout === "tuple" ? type.elements[index] : elementOf(use);
      // Only the data knows how many dimensions an SQL array has.
      const isRow = form.layout === "matrix" && element && (elementOf(element) || element.type.kind === "tuple");
      const value = isRow ? { ...item, forms: [form] } : item;
      return element
        ? [{ ...inner, value, use: element, place: `${place}[${type.kind === "tuple" ? index : ""}]` }]
        : [];
    });
  }
  if (form.kind !== "object") return [];
  if (type.kind === "record" || type.kind === "map") {
    const entry = { use: type.value, concerns, place: `${place}[]` };
    return [
      ...form.fields.flatMap(({ value, absentOnNull }) => (absentOnNull ? [] : { ...entry, value, isAggregated })),
      ...(form.rest ? [{ ...entry, value: form.rest.value, isAggregated: true }] : []),
    ];
  }
  const entity = entityFor(form, use, names);
  if (!entity) return type.kind === "union" ? tagOf(form, type, { place, concerns, isAggregated }, names) : [];
  return mappedProperties(entity).flatMap((property) => {
    const field = fieldFor(form, property, entity, names);
    if (!field) return [];
    const own = { place: `${place}.${property.name}`, concerns: [property, entity, ...concerns] };
    return [{ ...own, value: field.value, use: property.use, property, field, isAggregated }];
  });
}

/** Of an object whose variant is not known, only the discriminant can be judged. */
function tagOf(
  form: ObjectForm,
  union: UnionType,
  owner: Pick<Pair, "place" | "concerns" | "isAggregated">,
  names: PropertyNames,
): Pair[] {
  const { variants, discriminant } = union;
  const { entity } = variants[0]!;
  const property = entity.properties.find(({ name }) => name === discriminant)!;
  const field = fieldFor(form, property, entity, names);
  const { type, text } = discriminantUse(union);
  const use = { ...property.use, type, text };
  return field ? [{ ...owner, value: field.value, use, place: `${owner.place}.${discriminant}` }] : [];
}
