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
}

/** Ends a run that cannot go on, such as one whose schema does not load. The command prints it without a stack. */
export class DiagnosticError extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => `${diagnostic.code}: ${diagnostic.message}`).join("\n"));
    this.name = "DiagnosticError";
    this.diagnostics = diagnostics;
  }
}
