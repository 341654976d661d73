import type { Node } from "libpg-query";

/** `[name]` or `[schema, name]`. */
export type QualifiedName = readonly string[];

/** As much of a type as nullability depends on: `||` is strict but for arrays, `lower` total only for text. */
export type TypeCategory = "array" | "text" | "json" | "other";

/**
 * The built-in type below any domains, as `int4` or `date[]`; `text` for an enum, and null for a user's other types.
 */
export type BaseType = string | null;

export interface RelationColumn {
  readonly baseType: BaseType;
  readonly name: string;
  readonly typeId: number;
  readonly category: TypeCategory;
  /** The column, its domain or a CHECK refuses NULL in new rows. */
  readonly notNull: boolean;
  /** The same for the rows that are there, which a constraint that is NOT VALID does not promise. */
  readonly proven: boolean;
  /** Whether all partitions and inheriting tables refuse NULL; null if there are none. */
  readonly provenBelow: boolean | null;
  readonly hasDefault: boolean;
  readonly generated: boolean;
  /** It is a timestamp with more than three digits after the second. */
  readonly holdsMicroseconds: boolean;
}

export type WriteCommand = "insert" | "update";

/** An enabled row trigger that runs BEFORE or INSTEAD OF a write, or an INSTEAD rule. Those of partitions count. */
export interface Trigger {
  readonly commands: readonly WriteCommand[];
  /** The columns of UPDATE OF; empty if any update fires it. */
  readonly updateOf: readonly string[];
  /** The columns that it may assign. */
  readonly fills: readonly string[] | "any";
}

/** A primary key, a unique constraint, or a unique index on plain columns. */
export interface UniqueKey {
  readonly columns: readonly string[];
  /** Of its index, and so of its constraint. */
  readonly name: string;
  readonly isPrimary: boolean;
  /** NULLS NOT DISTINCT: it allows only one row with NULL too. */
  readonly countsNull: boolean;
  /** The WHERE of a partial index, as the server prints it. */
  readonly predicate: string | null;
}

export interface ForeignKey {
  readonly target: number;
  /** Each column, and the one it refers to. */
  readonly pairs: readonly (readonly [string, string])[];
}

export interface Relation {
  readonly id: number;
  readonly schema: string;
  readonly name: string;
  readonly kind: "table" | "partitioned" | "view" | "materialized" | "foreign" | "other";
  readonly columns: readonly RelationColumn[];
  readonly uniqueKeys: readonly UniqueKey[];
  /** The columns of each exclusion constraint, and of each unique index on expressions such as `lower(email)`. */
  readonly likelyKeys: readonly (readonly string[])[];
  /** The columns that each policy of row-level security reads. */
  readonly policyColumns: readonly (readonly string[])[];
  /** Other tables inherit from it (INHERITS), and its keys do not reach their rows. Partitions do not count. */
  readonly hasChildTables: boolean;
  readonly foreignKeys: readonly ForeignKey[];
  /** The columns of each CHECK constraint that speaks of NULL and of several columns. */
  readonly nullChecks: readonly (readonly string[])[];
  /** It has a rule, or a BEFORE or INSTEAD OF row trigger, for whichever command. */
  readonly rewritesRows: boolean;
  readonly triggers: readonly Trigger[];
  /** The columns that any trigger lists in UPDATE OF, AFTER and statement triggers too. */
  readonly triggerColumns: readonly string[];
  /** A view's query. */
  readonly definition?: Node;
}

/** One overload of a function. */
export interface Routine {
  readonly kind: "function" | "aggregate" | "window";
  readonly builtIn: boolean;
  readonly strict: boolean;
  readonly volatile: boolean;
  readonly returnsSet: boolean;
  readonly minArguments: number;
  /** Null if it is variadic. */
  readonly maxArguments: number | null;
  readonly baseType: BaseType;
  /** Null if the result's type depends on the call. */
  readonly category: TypeCategory | null;
  /** The names of its OUT parameters or of its row type's columns; empty for a plain value. */
  readonly columns: readonly string[];
}

export interface NamedType {
  readonly baseType: BaseType;
  readonly category: TypeCategory;
  /** It is a domain that refuses NULL. */
  readonly notNull: boolean;
}

/** What the schema says about the names in one statement, and in the views below it. */
export interface Catalog {
  relation(name: QualifiedName): Relation | undefined;
  routines(name: QualifiedName): readonly Routine[];
  type(name: QualifiedName): NamedType | undefined;
  /** Every operator of this name gives NULL for a NULL operand. */
  isStrictOperator(name: QualifiedName): boolean;
}
