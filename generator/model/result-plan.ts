import type { Conversion } from "./conversion.js";
import type { RowHandler } from "./declarations.js";
import type { EntityType, Literal, PropertyModel, TypeUse } from "./types.js";

export type ResultPlan =
  | { readonly kind: "count"; readonly returns: "nothing" | "count" | "changed" | "counts" }
  | { readonly kind: "rows"; readonly source: RowSource; readonly returns: RowsReturn };

export type RowsReturn =
  | { readonly kind: "list" | "set" | "one" | "oneOrNull" | "oneOrUndefined" | "stream" | "entries" }
  | {
      readonly kind: "map" | "groups" | "setGroups";
      readonly key: ColumnPlan;
      readonly compared: number;
      readonly label: string;
    };

export type RowSource =
  | { readonly kind: "handler"; readonly handler: RowHandler }
  | { readonly kind: "eachRow" | "eachValue"; readonly node: NodePlan; readonly present?: Presence }
  | ({ readonly kind: "byKey" | "adjacent"; readonly node: NodePlan; readonly present?: Presence } & CollectionPlan);

export interface KeyPlan {
  /** The key's columns, negative for an addable one of a table's key. Empty for a to-one child without a key. */
  readonly key: readonly number[];
  /** What the fold compares for each of them: the column itself, or one that is added for it. */
  readonly compared: readonly number[];
}

export interface Presence extends KeyPlan {
  /** The value is absent when all of these are NULL. Empty if it must be there. */
  readonly presence: readonly number[];
}

export interface CollectionPlan extends KeyPlan {
  /** Its objects are arranged into trees, and it holds the roots. */
  readonly tree?: TreePlan;
}

export interface TreePlan {
  readonly own: KeyPlan;
  readonly parent: KeyPlan;
  /** Other collections are folded too, so that one object can have several rows. */
  readonly repeats: boolean;
  /** Of the parent's key, for messages. */
  readonly label: string;
}

export type NodePlan = ColumnPlan | EntityPlan | UnionPlan;

export interface ColumnPlan {
  readonly kind: "column";
  readonly index: number;
  readonly use: TypeUse;
  readonly conversion: Conversion;
}

export interface EntityPlan {
  readonly kind: "entity";
  readonly use: TypeUse;
  readonly entity: EntityType;
  /** A property that is left unset has none. */
  readonly fields: readonly FieldPlan[];
}

export interface UnionPlan {
  readonly kind: "union";
  readonly use: TypeUse;
  readonly tag: ColumnPlan;
  readonly variants: readonly { readonly values: readonly Literal[]; readonly node: EntityPlan }[];
}

export interface FieldPlan {
  readonly property: PropertyModel;
  /** `end` is where a self-referencing type's columns end. In a tree, other rows give the property. */
  readonly source: ColumnPlan | ChildPlan | { readonly kind: "end"; readonly isSubtree?: true };
}

export interface ChildPlan extends CollectionPlan, Presence {
  readonly kind: "one" | "many";
  readonly node: NodePlan;
}
