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

/** One way in which a value can become NULL. The build is not sure of it, so it gives a warning and no error. */
export interface NullCause {
  /** All of these parameters must be NULL for it to happen. Only their declared types can rule that out. */
  readonly parameters: readonly ParameterRef[];
  /** What else must be so, if anything; completes "… can be NULL, because …". */
  readonly reason?: string;
  /** It also needs outer joins to find no match, which `nulledBy` does not list. */
  readonly needsJoins?: boolean;
}

/** A column is NULL only if `own` allows it, or if one of the joins in `nulledBy` found no match. */
export interface Nullability {
  readonly own: "never" | "can-be" | "unknown";
  /** For `can-be`; completes "… can be NULL, because …": `song.name has no NOT NULL constraint`. */
  readonly reason?: string;
  /**
   * Each join whose failure to match makes the column NULL for certain, joins that this one depends on included. So
   * where the column has a value, all of these matched.
   */
  readonly nulledBy: readonly OuterJoin[];
  /** Never beside an `own` of `never`. */
  readonly nullCauses?: readonly NullCause[] | undefined;
}
