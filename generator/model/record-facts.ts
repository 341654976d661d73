import type { Nullability } from "./nullability.js";

/** What the SQL that makes a row value says about it. */
export interface RecordFacts {
  /** Of the row itself, where it is an element of an array. */
  readonly nullability: Nullability;
  readonly isAggregated: boolean;
  /** The fields that it must keep: all of a row constructor's, and uncast too if the statement compares it. */
  readonly keeps: "nothing" | "fields" | "values";
  /** In the order of the type's `fields`. A computed field's type is known only up to its domain. */
  readonly fields: readonly { readonly nullability: Nullability; readonly mayBeDomain: boolean }[];
}
