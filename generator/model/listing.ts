/** The names in a schema. `Describer.describeTable` has the details of a relation. */
export interface SchemaListing {
  /** The user's own, without those of extensions. */
  readonly relations: readonly ListedRelation[];
  /** Those that a statement can call: the user's, and the built-in ones that have a description. */
  readonly routines: readonly ListedRoutine[];
}

interface Named {
  readonly schema: string;
  readonly name: string;
  /** It is found without its schema. */
  readonly isVisible: boolean;
  readonly comment: string | null;
}

export interface ListedRelation extends Named {
  readonly kind: "table" | "partition" | "view";
  readonly columns: readonly ListedColumn[];
}

export interface ListedColumn {
  readonly name: string;
  /** As SQL spells it. */
  readonly type: string;
  readonly notNull: boolean;
  readonly comment: string | null;
}

/** All the overloads of one name. */
export interface ListedRoutine extends Named {
  readonly isBuiltIn: boolean;
  /** Such as `(text, integer) → text`. */
  readonly signatures: readonly string[];
}
