/** An outer join that can find no match, anywhere in the statement or in a view below it. */
export interface OuterJoin {
  /** Unique within the description. */
  readonly id: number;
  /** Completes "… can be NULL, because …": `the LEFT JOIN to song can find no row`. */
  readonly reason: string;
}

/** One use of a parameter, as the parse tree has it. */
export interface ParameterRef {
  /** The same for all uses of one path. */
  readonly number: number;
  readonly location: number;
  /** What counts is an element of the array, not the array. */
  readonly isElement?: boolean;
}

/** A way for a value to be NULL that is worth a warning, but no error. */
export interface Risk {
  /** It takes a NULL in all of these, which only their declared types can rule out. */
  readonly parameters: readonly ParameterRef[];
  /** What else it takes, if anything; completes "… can be NULL, because …". */
  readonly reason?: string;
  /** It takes outer joins that find no match, and which `blankedBy` does not list. */
  readonly needsJoins?: boolean;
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
  /** Never beside an `own` of `never`. */
  readonly risks?: readonly Risk[] | undefined;
}
