/** An outer join that can find no match, anywhere in the statement or in a view below it. */
export interface OuterJoin {
  /** Unique within the description. */
  readonly id: number;
  /** Completes "… can be NULL, because …": `the LEFT JOIN to song can find no row`. */
  readonly reason: string;
}

/** A column is NULL only if `own` allows it, or if one of the joins in `blankedBy` found no match. */
export interface Nullability {
  readonly own: "never" | "can-be" | "unknown";
  /** For `can-be`; completes "… can be NULL, because …": `song.name has no NOT NULL constraint`. */
  readonly reason?: string;
  /**
   * Each join whose failure to match makes the column NULL for certain, joins that this one depends on included. So
   * where the column has a value, all of these matched.
   */
  readonly blankedBy: readonly OuterJoin[];
}
