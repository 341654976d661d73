/** What a run found and did. */
export interface GenerateResult {
  /** There were no errors and, with `strict`, no warnings. With `check`, output that is not up to date is an error. */
  readonly ok: boolean;
  /** Errors and warnings, in the order of their files and lines. */
  readonly diagnostics: readonly GenerateDiagnostic[];
  readonly written: readonly string[];
  readonly removed: readonly string[];
  /** The output files that were up to date. */
  readonly unchanged: readonly string[];
  /** Only from `sqlmap fix`: the fixes that it applied, placed in the text as it was before. */
  readonly fixed?: readonly GenerateFix[];
}

/** Lines and columns count from 1, and the end is exclusive. They are null if there is no `file`. */
export interface GenerateDiagnostic {
  /** Such as `SM2001`. A code keeps its meaning from release to release. */
  readonly code: string;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly remedy: string;
  readonly file: string | null;
  readonly line: number | null;
  readonly column: number | null;
  readonly endLine: number | null;
  readonly endColumn: number | null;
  /** Ways to mend it by editing the source, the likeliest first. Absent if there are none. */
  readonly fixes?: readonly GenerateFix[];
}

export interface GenerateFix {
  readonly title: string;
  /** To be applied together. They do not overlap. */
  readonly edits: readonly GenerateEdit[];
}

/** Replaces a range, counted as a diagnostic's is, with a text. */
export interface GenerateEdit {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly text: string;
}
