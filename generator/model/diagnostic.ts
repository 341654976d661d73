import type { Location } from "./location.js";

/**
 * The first digit names the stage: 1 declarations, 2 SQL, 3 binding, 4 mapping, 5 schema, 6 config and output.
 * A code keeps its meaning for good, because tools filter on it.
 */
export type DiagnosticCode = `SM${number}`;

export interface Diagnostic {
  readonly code: DiagnosticCode;
  readonly severity: "error" | "warning";
  /** What is wrong, naming the type and the member. */
  readonly message: string;
  /** The ways to fix it. */
  readonly remedy: string;
  readonly location?: Location;
  /** Alternatives, the likeliest first. They are plain data, because diagnostics are cached as JSON. */
  readonly fixes?: readonly Fix[];
}

/** Edits to the user's source that together mend a diagnostic. They do not overlap. */
export interface Fix {
  /** What it does, for a menu: `Change to @PrimaryKey`. */
  readonly title: string;
  readonly edits: readonly SourceEdit[];
  /** It only inserts a missing type, so `sqlmap fix` applies it, if its one file still has the text of this digest. */
  readonly addsType?: { readonly digest: string };
}

/** Replaces a range, which may be empty, with a text. */
export interface SourceEdit {
  readonly location: Location;
  readonly text: string;
}

/** One code of an `@AllowWarning`. */
export interface Allowance {
  readonly code: string;
  /** Of the code. */
  readonly location: Location;
  /** Of the declaration that has the annotation, its comments included. */
  readonly range: Location;
}

/** A declaration or a type, with the allowances that it has or inherits. */
export interface Allowing {
  readonly allowances?: readonly Allowance[];
}

export const CODE_PATTERN = /^SM\d{4}$/;

/** Ends a run that cannot go on, such as one whose schema does not load. The command prints it without a stack. */
export class DiagnosticError extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => `${diagnostic.code}: ${diagnostic.message}`).join("\n"));
    this.name = "DiagnosticError";
    this.diagnostics = diagnostics;
  }
}
