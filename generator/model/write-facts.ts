import type { Span } from "./location.js";
import type { NullCause, ParameterRef } from "./nullability.js";
import type { ParameterUse } from "./parameter-use.js";

/** What a statement does with its values. Whether that is a mistake depends on the parameters' declared types. */
export interface WriteFacts {
  /** Each use of a parameter, with its `ParameterRef.location`. */
  readonly parameters: readonly (ParameterUse & { readonly location: number })[];
  readonly assignments: readonly Assignment[];
  readonly omissions: readonly Omission[];
  readonly operands: readonly Operand[];
  readonly instants: readonly InstantComparison[];
}

/** A value that may be NULL, for a column that no trigger fills. */
export interface Assignment {
  /** `table.column`. */
  readonly column: string;
  /** The SQL that reads the stored value in this statement. */
  readonly reference: string;
  readonly command: "insert" | "update";
  readonly notNull: boolean;
  readonly hasDefault: boolean;
  readonly nullCauses: readonly NullCause[];
  readonly span: Span;
}

/** The NOT NULL columns of one write that get no value from the statement, a default or a trigger. */
export interface Omission {
  readonly table: string;
  readonly columns: readonly string[];
  readonly span: Span;
}

/** An operand whose NULL would be the result of the whole, with nothing to guard it. */
export interface Operand {
  readonly of: "comparison" | "equality" | "notIn" | "jsonb_set";
  readonly nullCauses: readonly NullCause[];
}

/** A parameter that has to hit a timestamp to the microsecond. */
export interface InstantComparison {
  readonly parameter: ParameterRef;
  /** `table.column`. */
  readonly column: string;
  readonly isCursor: boolean;
}
