import type { Form } from "./json-facts.js";
import type { Nullability } from "./nullability.js";

/** What the SQL that makes a row value says about it. */
export interface RecordFacts {
  /** Of the row itself, where it is an element of an array. */
  readonly nullability: Nullability;
  readonly isAggregated: boolean;
  /** The fields that it must keep: all of a row constructor's, and uncast too if the statement compares it. */
  readonly keeps: "nothing" | "fields" | "values";
  /** In the order of the type's `fields`. */
  readonly fields: readonly FieldFacts[];
}

export interface FieldFacts {
  readonly nullability: Nullability;
  /** A computed field's type is known only up to its domain. */
  readonly mayBeDomain: boolean;
  /** What the SQL builds, where the field holds JSON. */
  readonly forms: readonly Form[];
}
