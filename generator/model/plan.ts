import type { Scalar } from "../../runtime/values/table.js";
import type { DaoModel, ModuleModel, RowHandler, StatementModel } from "./declarations.js";
import type { Times } from "./json-facts.js";
import type { EntityType, ExportRef, Literal, PropertyModel, TypeUse } from "./types.js";

/** All that the templates need to write one file. Every choice has been made and checked. */
export interface ModulePlan {
  readonly module: ModuleModel;
  readonly daos: readonly DaoPlan[];
  readonly localTimestamps: boolean;
  /** For the properties that the file's JSON, mappers and binders reach. */
  propertyPlan(property: PropertyModel, entity: EntityType): PropertyPlan;
}

export interface PropertyPlan {
  /** Exact column names, where there are any. */
  readonly readColumn: string | undefined;
  readonly writeColumn: string | undefined;
  /** The key that is written in JSON, then the others that are read. */
  readonly jsonKeys: readonly string[];
  /** Whether its whole value can be read from JSON. */
  readonly revivable: boolean;
  /** How a binder, which knows no column type, encodes it. */
  readonly untyped: Conversion | undefined;
}

export interface DaoPlan {
  readonly dao: DaoModel;
  readonly statements: readonly StatementPlan[];
}

export interface StatementPlan {
  readonly statement: StatementModel;
  /** The positions of a batch's array parameters. */
  readonly zipped: readonly number[];
  readonly splices: readonly SplicePlan[];
  /** One for each combination of the splices' texts, the last splice counting fastest. */
  readonly variants: readonly VariantPlan[];
}

export interface SplicePlan {
  readonly name: string;
  readonly parameter: number;
  readonly properties: readonly PropertyModel[];
  readonly texts: readonly string[];
}

export interface VariantPlan {
  readonly sql: string;
  readonly bindings: readonly BindingPlan[];
  readonly result: ResultPlan;
  /** What the run time checks the live result against. */
  readonly columns?: readonly ExpectedColumn[];
  /** The columns that the generated code can read in the binary format too. */
  readonly binary: readonly number[];
}

export type ExpectedColumn = readonly [label: string, type?: string | number];

/** Between a value that is not null and a column's text. */
export type Conversion =
  | { readonly kind: "scalar"; readonly scalar: Scalar; readonly use: TypeUse }
  | { readonly kind: "codec"; readonly codec: ExportRef }
  | {
      readonly kind: "json";
      readonly use: TypeUse;
      readonly binary: boolean;
      readonly empty?: string | undefined;
      readonly times?: Times | undefined;
    }
  | ArrayConversion
  /** The rest only bind: a union of scalars, `unknown`, one value in `in (:x)`, and `:x is null`. */
  | { readonly kind: "either"; readonly members: readonly Conversion[] }
  | { readonly kind: "byKind" }
  | { readonly kind: "asList"; readonly list: ArrayConversion }
  | { readonly kind: "presence" };

export interface ArrayConversion {
  readonly kind: "array";
  readonly as: "array" | "set";
  readonly element: Conversion;
  readonly elementUse: TypeUse;
  /** The elements are the next dimension. */
  readonly nested: boolean;
  readonly delimiter: string;
}

/** The way from one of the method's parameters (or its batch item) to one `$n`. */
export interface BindingPlan {
  readonly parameter: number;
  readonly access: Access;
}

/** One step from a value of the type `use`, which errors call `name`. */
export type Access = { readonly use: TypeUse; readonly name: string } & (
  | { readonly kind: "value"; readonly conversion: Conversion }
  | { readonly kind: "property"; readonly property: PropertyModel; readonly next: Access }
  /** A variant that is not listed lacks the property, and binds NULL. */
  | { readonly kind: "variants"; readonly discriminant: string; readonly variants: readonly VariantAccess[] }
  | { readonly kind: "each"; readonly delimiter: string; readonly next: Access }
);

export interface VariantAccess {
  readonly values: readonly Literal[];
  readonly next: Access;
}

export type ResultPlan =
  | { readonly kind: "count"; readonly returns: "nothing" | "count" | "changed" | "counts" }
  | { readonly kind: "rows"; readonly source: RowSource; readonly returns: RowsReturn };

export type RowsReturn =
  | { readonly kind: "list" | "set" | "one" | "oneOrNull" | "oneOrUndefined" | "stream" | "entries" }
  | { readonly kind: "map" | "groups"; readonly key: ColumnPlan; readonly compared: number; readonly label: string };

export type RowSource =
  | { readonly kind: "handler"; readonly handler: RowHandler }
  | { readonly kind: "eachRow" | "eachValue"; readonly node: NodePlan }
  | ({ readonly kind: "byKey" | "adjacent"; readonly node: NodePlan } & KeyPlan);

export interface KeyPlan {
  /** The user's own key columns. Empty for a to-one child without a key. */
  readonly key: readonly number[];
  /** What the fold compares for each of them: the column itself, or one that is added for it. */
  readonly compared: readonly number[];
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
  /** `end` is where a self-referencing type's columns end. */
  readonly source: ColumnPlan | ChildPlan | { readonly kind: "end" };
}

export interface ChildPlan extends KeyPlan {
  readonly kind: "one" | "many";
  readonly node: NodePlan;
  /** The child is absent when all of these are NULL. Empty if it must be there. */
  readonly presence: readonly number[];
}
