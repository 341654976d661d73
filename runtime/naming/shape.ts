import type { Named } from "./labels.js";

/** What column assignment needs to know of an entity. The generator and the run-time mappers both supply it. */
export interface Shape {
  /** Equal for two uses of one declaration. */
  readonly declaration: unknown;
  readonly members: readonly Member[];
  /** In a union's variant, the name of the member that tells the variants apart. */
  readonly discriminant?: string | undefined;
}

export interface Member extends Named {
  readonly key?: boolean | undefined;
  readonly nested?: Nested | undefined;
}

export interface Nested {
  readonly kind: "one" | "many";
  readonly namespace: string;
  /** What the labels of its columns start with, if the annotation says so. */
  readonly prefix?: string | undefined;
  /** It is marked `@OneToMany` or `@OneToOne`. */
  readonly annotated?: boolean;
  /** One shape, or one for each variant of a union. Lazy, since types can be recursive. */
  shapes(): readonly Shape[];
}

/** The one member of an element of a Set of scalars. It takes the one column of its namespace, whatever its name. */
export const SOLE_COLUMN: Member = { name: "value", key: true };
export const LIST_KEY: Member = { name: "key", key: true };
export const LIST_VALUE: Member = { name: "value" };

export const SCALAR_SET: Shape = { declaration: "set", members: [SOLE_COLUMN] };
export const SCALAR_LIST: Shape = { declaration: "list", members: [LIST_KEY, LIST_VALUE] };

export interface ShapeColumn {
  readonly label: string;
  readonly form: "star" | "labelled" | "plain";
  /** The FROM items that it is a column of. */
  readonly items: readonly number[];
  /** Equal for two selections of one column. */
  readonly source: string;
  /** It is json, jsonb or an array, so that it can hold a whole object or collection. */
  readonly structured: boolean;
}

export interface ShapeItem {
  readonly alias: string;
  readonly table?: string | undefined;
  readonly isTable: boolean;
}

/** The columns that one node of the result's tree got. */
export interface Assignment {
  readonly columns: ReadonlyMap<Member, number>;
  /** The nested members that the query has columns for. */
  readonly children: ReadonlyMap<Member, Assignment>;
  /** The FROM item whose columns the node reads. */
  readonly item?: number | undefined;
  /** The columns that have its namespace or its prefix, each with the rest of its label. */
  readonly prefixed?: readonly { readonly index: number; readonly name: string }[];
}

/**
 * An ambiguity: several columns, FROM items or properties match equally well.
 * A `path` lists property names from the root on.
 */
export type Tie =
  | { readonly kind: "columns"; readonly path: readonly string[]; readonly columns: readonly number[] }
  | { readonly kind: "items"; readonly path: readonly string[]; readonly items: readonly number[] }
  | { readonly kind: "nodes"; readonly paths: readonly (readonly string[])[]; readonly namespace: string };

export interface Assigned {
  readonly root: Assignment;
  readonly ties: readonly Tie[];
  /** The prefixed columns that no property reads. */
  readonly strays: readonly number[];
}
