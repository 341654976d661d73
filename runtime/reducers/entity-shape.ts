import { LIST_VALUE, type Member, SCALAR_LIST, SCALAR_SET, type Shape, SOLE_COLUMN } from "../naming/shape.js";
import type { Literal } from "../values/wrong-kind.js";
import type { Zone } from "../values/zone.js";
import type { ColumnType, EntityMapper } from "./types.js";

export const UNSELECTED: unique symbol = Symbol("unselected");
export type Unselected = typeof UNSELECTED;

/** What generated code says of an entity, so that its columns can be found by label. */
export interface EntityShape {
  readonly name: string;
  readonly properties: readonly PropertyShape[];
  /** Takes one value for each property: `UNSELECTED` for one that the result has no column for. */
  create(values: never): unknown;
}

export interface UnionShape {
  readonly discriminant: string;
  readonly variants: readonly (readonly [values: readonly Literal[], shape: () => EntityShape])[];
}

export type ShapeSource = () => EntityShape | UnionShape;

export interface PropertyShape {
  readonly name: string;
  /** The exact column name, where there is one. */
  readonly column?: string;
  readonly key?: boolean;
  /** The result need not have a column for it. */
  readonly omissible?: boolean;
  /** How to read it from one column. */
  readonly type?: ColumnType<unknown>;
  /** How to build it from several. */
  readonly nested?: NestedShape;
}

export interface NestedShape {
  readonly as: "one" | "array" | "set";
  readonly namespace: string;
  readonly prefix?: string;
  /** It holds the children in a tree, which only a DAO's statement arranges. */
  readonly isTree?: boolean;
  /** Entities have a `shape`, and scalars an `element`. */
  readonly shape?: ShapeSource;
  readonly element?: ColumnType<unknown>;
  /** What an absent to-one child becomes. Without it, the child is always read. */
  readonly whenAbsent?: null | undefined;
}

export interface Mapper<T> extends EntityMapper<T> {
  readonly shape: ShapeSource;
  readonly zone: Zone;
}

export function entityMapper<T>(shape: ShapeSource, zone: Zone = "utc"): EntityMapper<T> {
  const mapper: Mapper<T> = { kind: "mapper", shape, zone };
  return mapper;
}

/** An entity, with its properties in the terms of column assignment. */
export interface Variant extends Shape {
  readonly entity: EntityShape;
  readonly values: readonly Literal[];
}

export interface ResolvedShape {
  readonly discriminant?: string;
  readonly variants: readonly Variant[];
}

const resolved = new WeakMap<ShapeSource, ResolvedShape>();

export function resolveShape(source: ShapeSource): ResolvedShape {
  let known = resolved.get(source);
  if (!known) {
    const shape = source();
    known =
      "variants" in shape
        ? {
            ...shape,
            variants: shape.variants.map(([values, variant]) => variantOf(variant(), values, shape.discriminant)),
          }
        : { variants: [variantOf(shape, [])] };
    resolved.set(source, known);
  }
  return known;
}

function variantOf(entity: EntityShape, values: readonly Literal[], discriminant?: string): Variant {
  return { entity, values, discriminant, declaration: entity.name, members: entity.properties.map(memberOf) };
}

function memberOf({ name, column, key, nested }: PropertyShape): Member {
  if (!nested) return { name, column, key };
  const kind = nested.as === "one" ? "one" : "many";
  const { namespace, prefix } = nested;
  return { name, column, key, nested: { kind, namespace, prefix, shapes: () => shapesOf(nested) } };
}

export function shapesOf({ as, shape }: NestedShape): readonly Shape[] {
  return shape ? resolveShape(shape).variants : [as === "set" ? SCALAR_SET : SCALAR_LIST];
}

export function scalarMemberOf({ as }: NestedShape): Member {
  return as === "set" ? SOLE_COLUMN : LIST_VALUE;
}
