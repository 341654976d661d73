import { TEMPORAL_COLUMNS, type TemporalName } from "../../runtime/values/table.js";
import type { Relation } from "./relation.js";
import type { Allowing } from "./diagnostic.js";
import type { Location } from "./location.js";
import type { MemberSite, TypeSite } from "./type-site.js";

/** An exported value or type that generated code can import. */
export interface ExportRef {
  /** A file of the project (an absolute path), or a package's specifier. */
  readonly from: { readonly file: string } | { readonly package: string };
  /** The name that it is exported under, or "default". */
  readonly exportName: string;
  /** Property names that lead on from the export: a namespace's member, a static member, an object's property. */
  readonly members: readonly string[];
  /** The name to give the import. */
  readonly localName: string;
}

/** A type at one place of use, with null and undefined set apart. */
export interface TypeUse extends Allowing {
  readonly type: TypeModel;
  readonly allowsNull: boolean;
  /** Also true for a property or parameter that is declared with `?`. */
  readonly allowsUndefined: boolean;
  /** As TypeScript prints it, without null and undefined; for messages. */
  readonly text: string;
  /** Set when the type, without null and undefined, is exactly one exported declaration with no type arguments. */
  readonly ref?: ExportRef;
  /** Only for what a method returns, where the user can edit it. */
  readonly site?: TypeSite;
}

export type Literal = string | number | boolean;

export type TypeModel =
  /** `branded` is any subtype that needs a cast: an intersection with a brand, or a template literal type. */
  | { readonly kind: "string" | "number" | "bigint" | "boolean"; readonly branded: boolean }
  /** A literal, a union of literals, or an `enum`. `null`, `undefined` and `never` have no values. */
  | { readonly kind: "literals"; readonly values: readonly Literal[] }
  | { readonly kind: "date" }
  | { readonly kind: "bytes"; readonly isBuffer: boolean }
  | TemporalType
  /** A `Float32Array`. */
  | { readonly kind: "floats"; readonly hasBrand: boolean }
  /** A `PgRange`. */
  | { readonly kind: "range"; readonly bound: TypeUse }
  /** `iterable` is `Iterable<T>`, `AsyncIterable<T>`, a generator, or a union of those and arrays. */
  | { readonly kind: "array" | "set" | "iterable"; readonly element: TypeUse }
  /** `open` is for one that ends in optional elements, or in a rest element, which is then the last one. */
  | { readonly kind: "tuple"; readonly elements: readonly TypeUse[]; readonly open?: OpenTuple }
  | { readonly kind: "map"; readonly key: TypeUse; readonly value: TypeUse }
  /** An object with an index signature and no named properties. */
  | { readonly kind: "record"; readonly value: TypeUse }
  | EntityType
  | UnionType
  /** Any other union, such as `string | number` or `string | string[]`. Literals are gathered in one member. */
  | { readonly kind: "mixed"; readonly members: readonly TypeUse[] }
  /** Served by `@UseCodec` or by a codec that the config lists. */
  | { readonly kind: "codec"; readonly codec: ExportRef }
  /** `unknown`, `any`, `object`, `{}`, and recursive aliases of plain JSON values. */
  | { readonly kind: "unknown" }
  | { readonly kind: "void" }
  /** An error only where a statement needs it. `reason` completes "… cannot be stored, because …". */
  | { readonly kind: "unsupported"; readonly reason: string };

export interface TemporalType {
  readonly kind: "temporal";
  readonly name: TemporalName;
  readonly hasBrand: boolean;
  /** The namespace `Temporal`, unless it is the global one. */
  readonly polyfill?: ExportRef;
}

export function isTemporalName(name: string): name is TemporalName {
  return Object.hasOwn(TEMPORAL_COLUMNS, name);
}

export interface OpenTuple {
  readonly required: number;
  readonly repeats: boolean;
}

/** An object type. One TypeScript type gives one instance of this, so recursive types form cycles. */
export interface EntityType {
  readonly kind: "entity";
  /** The declaration's name (`Movie`, also for `Omit<Movie, "id">`); absent for an anonymous type. */
  readonly name?: string;
  readonly construction: Construction;
  /** In declaration order, inherited ones first. Methods are left out. */
  readonly properties: readonly PropertyModel[];
  /** The type of an index signature that stands beside the properties. */
  readonly rest?: TypeUse;
  /** The names of the properties that `@Ignore` keeps out of `properties`. */
  readonly ignored: readonly string[];
  /** The names of `@PrimaryKey` properties that `Pick` or `Omit` took away, so that part of a key is not taken for it. */
  readonly droppedKeys: readonly string[];
  readonly memberSite?: MemberSite;
}

export type Construction =
  | { readonly kind: "literal" }
  /** `new Class(…)`, or `Class.creator(…)`. A parameter that no property fills gets `undefined`. */
  | { readonly kind: "class"; readonly ref: ExportRef; readonly creator?: string }
  /** It can be bound but not built. `reason` completes "… cannot be created, because …". */
  | { readonly kind: "impossible"; readonly reason: string; readonly remedy: string };

/** A discriminated union of object types. */
export interface UnionType {
  readonly kind: "union";
  readonly name?: string;
  /** The property that tells the variants apart. */
  readonly discriminant: string;
  readonly variants: readonly {
    readonly values: readonly Literal[];
    readonly use: TypeUse;
    readonly entity: EntityType;
  }[];
}

export interface PropertyModel extends Allowing {
  readonly name: string;
  readonly location: Location;
  readonly use: TypeUse;
  /** Absent where the user cannot edit its type. */
  readonly site?: TypeSite | undefined;
  /** It may be left unset: it is declared with `?`, or has an initializer or a parameter default. */
  readonly omissible: boolean;
  /** It has an initializer or a parameter default. */
  readonly hasDefault: boolean;
  /** How to get its value: `hidden` is private or protected; `none` is a lone setter or a bare constructor parameter. */
  readonly read: "public" | "hidden" | "none";
  readonly write: PropertyWrite;
  /** It is declared as a getter alone, which a mapped type such as `Partial` hides from `write`. */
  readonly isGetter?: true;
  readonly primaryKey: boolean;
  /** From `@ColumnName`. */
  readonly columnName: { readonly read?: string; readonly write?: string };
  /** The strategy that a `@Naming` sets for it. */
  readonly naming?: { readonly strategy: string; readonly location: Location };
  /** From `@OneToMany` or `@OneToOne`; `namespace` only when the annotation gives one. */
  readonly relation?: Relation;
  /** From `@StoredAsJson`. */
  readonly json?: { readonly binary: boolean; readonly empty?: string };
}

export type PropertyWrite =
  /** A field or setter, or a property of an object literal. */
  | { readonly kind: "assign"; readonly access: "public" | "readonly" | "hidden" }
  /** A parameter of the constructor or creator; with `key`, a property of an object that this parameter takes. */
  | { readonly kind: "argument"; readonly position: number; readonly key?: string }
  /** A getter without a setter: it is bound, and never mapped. */
  | { readonly kind: "none" };
