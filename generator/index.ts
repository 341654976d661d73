import type { ProjectOptions } from "./config/settings.js";
import { runOnce } from "./pipeline/runner.js";
import { resultOf } from "./report/report.js";
import type { GenerateResult } from "./report/result.js";

export type { ProjectOptions } from "./config/settings.js";
export type { GenerateDiagnostic, GenerateEdit, GenerateFix, GenerateResult } from "./report/result.js";

export interface GenerateOptions extends ProjectOptions {
  /** Write nothing, and report each output that is stale, missing or orphaned as an error. */
  check?: boolean | undefined;
}

/**
 * Does what `sqlmap generate` does, and prints nothing. Mistakes, those of the config too, come back as diagnostics.
 * The result's paths are absolute.
 */
export async function generate(options: GenerateOptions = {}): Promise<GenerateResult> {
  return resultOf(await runOnce(options, { check: options.check }));
}
