import type { Span } from "./location.js";
import type { ParameterUse } from "./parameter-use.js";

export interface FoundObjects {
  /** Absent if the statement has a mistake of its own. */
  readonly sites: readonly ObjectSite[] | undefined;
  /** Plain SQL in place of each site, with which the statement's other mistakes can be found. */
  readonly standIns: readonly (Span & { readonly text: string })[];
}

/** The `:row` of `insert into t :row`, or the patches that stand side by side in a SET list. */
export interface ObjectSite {
  readonly command: "insert" | "update";
  readonly objects: readonly ParameterUse[];
  /** It includes the comma that joins patches to the other assignments. */
  readonly span: Span;
  readonly comma?: "before" | "after" | undefined;
  /** As `describeTable` takes it. */
  readonly table: string;
  /** What the statement calls the table, as SQL. */
  readonly alias: string;
  /** The columns that the SET list assigns by itself. */
  readonly assigned: readonly string[];
  /** Each `column = :parameter` that holds for the rows to update. */
  readonly pins: readonly { readonly column: string; readonly path: readonly string[] }[];
  readonly conflict?: ConflictTarget | undefined;
}

export interface ConflictTarget {
  readonly columns: readonly string[];
  readonly constraint: string | undefined;
  /** The paths of the parameters, whole objects too, that give the proposed row. */
  readonly inserted: readonly (readonly string[])[];
}

/** A column that INSERT and UPDATE can name, with what holds for it in the table below any views. */
export interface WritableColumn {
  readonly name: string;
  readonly sqlName: string;
  readonly generated: boolean;
  /** A default or a trigger gives it a value where an INSERT gives none. */
  readonly isFilled: boolean;
  readonly notNull: boolean;
  readonly isArray: boolean;
  /** The name of the primary key that it is part of. */
  readonly primaryKey?: string | undefined;
  /** A trigger lists it in UPDATE OF. */
  readonly firesTrigger: boolean;
}

/** The comments that mark optional SQL, so that it can be found after the text has been rewritten. */
export function markOf(prefix: string, kind: "[" | "]" | "{" | "}"): string {
  return `/*${prefix}${kind}*/`;
}

/** `[…]` is left out where its value is absent. `{…}` lists several of those, and has a fallback for none. */
export interface Marks {
  /** The user's SQL does not have this word. */
  readonly prefix: string;
  /** For each `{…}`, in order. */
  readonly fallbacks: readonly string[];
}

/** As the runtime's `Piece`. */
export type Piece =
  string | number | readonly Piece[] | { readonly given: readonly (readonly Piece[])[]; readonly otherwise: string };
