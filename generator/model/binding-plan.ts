import type { Conversion } from "./conversion.js";
import type { Literal, PropertyModel, TypeUse } from "./types.js";

/** The way from one of the method's parameters (or its batch item) to one `$n`. */
export interface BindingPlan {
  readonly parameter: number;
  readonly access: Access;
  /** For a property of a whole object, which is not sent if it is absent: what its column then holds. */
  readonly whenAbsent?: "default" | "null" | "stored";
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
