import type { Diagnostic } from "../model/diagnostic.js";

/** How a run ended. Paths are absolute. */
export interface Outcome {
  readonly diagnostics: readonly Diagnostic[];
  /** Warnings failed the run, as `strict` asks. */
  readonly failedStrictly?: boolean;
  readonly written: readonly string[];
  readonly removed: readonly string[];
  readonly unchanged: readonly string[];
}

export function failed(diagnostics: readonly Diagnostic[]): Outcome {
  return { diagnostics, written: [], removed: [], unchanged: [] };
}
