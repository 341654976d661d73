import type { EntityType, PropertyModel, TypeUse, UnionType } from "./types.js";

/** The entities that a type can be: itself, a union's variants, or none. */
export function entitiesOf({ type }: TypeUse): readonly EntityType[] {
  if (type.kind === "entity") return [type];
  return type.kind === "union" ? type.variants.map((variant) => variant.entity) : [];
}

export function isObject(use: TypeUse): boolean {
  return entitiesOf(use).length > 0;
}

/** The element of an array, a Set or another iterable. */
export function elementOf({ type }: TypeUse): TypeUse | undefined {
  return "element" in type ? type.element : undefined;
}

export function allowsAbsence(use: TypeUse): boolean {
  return use.allowsNull || use.allowsUndefined;
}

/** `unknown` or `any`, as against `object` or an alias of plain JSON. */
export function isAnything({ type, allowsNull, allowsUndefined }: TypeUse): boolean {
  return type.kind === "unknown" && allowsNull && allowsUndefined;
}

/** Whether a plain value of its kind needs a cast to be of this type. */
export function isBranded({ type, text }: TypeUse): boolean {
  if (type.kind === "date") return text !== "Date";
  if (type.kind === "bytes") return !/^(Uint8Array|Buffer)(<\w+>)?$/.test(text);
  return "branded" in type && type.branded;
}

/** How a property is built from several columns. */
export interface Nesting {
  readonly as: "one" | "array" | "set";
  readonly namespace: string;
  readonly prefix?: string | undefined;
  /** The child, or the collection's element. */
  readonly use: TypeUse;
}

export function nestingOf({ name, use, relation, json, columnName }: PropertyModel): Nesting | undefined {
  if (json) return undefined;
  const namespace = relation?.namespace ?? columnName.read ?? name;
  const prefix = relation?.prefix;
  if (isObject(use)) return { as: "one", namespace, prefix, use };
  const element = relation?.kind === "many" ? elementOf(use) : undefined;
  return element && { as: use.type.kind === "set" ? "set" : "array", namespace, prefix, use: element };
}

export function mappedProperties(entity: EntityType): PropertyModel[] {
  return entity.properties.filter((property) => property.write.kind !== "none");
}

export function boundProperties(entity: EntityType): PropertyModel[] {
  return entity.properties.filter((property) => property.read !== "none");
}

/** The properties that can be stored as JSON and read back. A lone getter is derived from the others. */
export function storedProperties(entity: EntityType): PropertyModel[] {
  return mappedProperties(entity).filter((property) => property.read !== "none");
}

/** The type of a union's discriminant: the values of all its variants. */
export function discriminantUse({ variants }: UnionType): TypeUse {
  const values = variants.flatMap((variant) => variant.values);
  const text = values.map((value) => JSON.stringify(value)).join(" | ");
  return { type: { kind: "literals", values }, allowsNull: false, allowsUndefined: false, text };
}
