import type { Scalar } from "../../runtime/values/table.js";
import type { Times } from "./json-facts.js";
import type { PgType } from "./pg-type.js";
import type { ExportRef, TemporalType, TypeUse } from "./types.js";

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
      /** A `number[]` in it may be a vector's text. */
      readonly vectors?: true;
    }
  | { readonly kind: "temporal"; readonly use: TypeUse; readonly type: TemporalType }
  /** With `isOrdered`, the server orders the bounds as JavaScript does. */
  | { readonly kind: "range"; readonly bound: Conversion; readonly isOrdered: boolean }
  | { readonly kind: "multirange"; readonly range: Conversion; readonly as: "array" | "set" }
  | { readonly kind: "hstore"; readonly value: Conversion; readonly valueUse: TypeUse }
  | { readonly kind: "vector"; readonly use: TypeUse; readonly isHalf: boolean }
  | ArrayConversion
  | RecordConversion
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

/** An object and a composite value. The statement's `records` say which field is which property. */
export interface RecordConversion {
  readonly kind: "record";
  readonly use: TypeUse;
  readonly type: PgType;
}

/** The conversions that a conversion is directly made of. */
export function partsOfConversion(conversion: Conversion): readonly Conversion[] {
  switch (conversion.kind) {
    case "array":
      return [conversion.element];
    case "asList":
      return [conversion.list];
    case "either":
      return conversion.members;
    case "range":
      return [conversion.bound];
    case "multirange":
      return [conversion.range];
    case "hstore":
      return [conversion.value];
    default:
      return [];
  }
}

/** The record that a conversion is of, or holds in arrays. */
export function recordIn(conversion: Conversion): RecordConversion | undefined {
  if (conversion.kind === "asList") return recordIn(conversion.list);
  return conversion.kind === "array"
    ? recordIn(conversion.element)
    : conversion.kind === "record"
      ? conversion
      : undefined;
}
