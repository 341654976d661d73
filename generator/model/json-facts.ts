import type { Nullability } from "./nullability.js";

/** What the SQL says about a value that is, or goes into, JSON. */
export interface BuiltValue {
  /** Its joins' ids mean nothing outside the view or CTE that holds the expression. */
  readonly nullability: Nullability;
  /** What it is where it is not NULL; several for a CASE, a COALESCE or a UNION. */
  readonly forms: readonly Form[];
}

export type Form = { readonly kind: "unknown" } | ScalarForm | ObjectForm | ArrayForm;

/** `time` is a date or a timestamp. `difference` is a time less something: a time, an interval or a number of days. */
export type ScalarType = "text" | "number" | "boolean" | "time" | "difference" | "bytes";

export interface ScalarForm {
  readonly kind: "scalar";
  readonly type: ScalarType;
  /** A date, or a timestamp without time zone. Only known for a column or a cast. */
  readonly isZoneless?: boolean;
  readonly constant?: string | number | boolean;
  /** It is JSON already, so it need not share its type with the other branches of a CASE. */
  readonly isJson?: boolean;
}

/** A JSON object, or a row. */
export interface ObjectForm {
  readonly kind: "object";
  readonly fields: readonly BuiltField[];
  /** The entries whose keys only the data knows. */
  readonly rest?: { readonly keys: readonly Form[]; readonly value: BuiltValue };
}

export interface BuiltField {
  readonly key: string;
  readonly value: BuiltValue;
  /** The statement itself spells the key out, as against a row's column or a key in a view. */
  readonly isWritten: boolean;
  /** The key is left out where its value is NULL. */
  readonly absentOnNull?: boolean;
}

export interface ArrayForm {
  readonly kind: "array";
  readonly items: readonly BuiltValue[];
  /** A `tuple` has just these items, in order. In the others each can repeat, and a `matrix` can have more dimensions. */
  readonly layout: "tuple" | "list" | "aggregate" | "matrix";
}

/** A parameter that `jsonb_to_record` or one of its kin spreads over columns. */
export interface RecordInput {
  readonly path: readonly string[];
  readonly routine: string;
  readonly columns: readonly RecordColumn[];
}

export interface RecordColumn {
  readonly name: string;
  /** That of its type. */
  readonly form: Form;
  readonly isJson: boolean;
}

export interface JsonFacts {
  /** For each column of the result; empty for one that cannot hold JSON. */
  readonly columns: readonly (readonly Form[])[];
  readonly recordInputs: readonly RecordInput[];
}

/** The argument of the runtime's `reviveTimes`: where a value has dates and timestamps that are declared `string`. */
export interface Times {
  readonly here?: true;
  readonly keys?: true;
  readonly at?: readonly (readonly [string | number, Times])[];
  readonly others?: Times;
}
