import type { GenerateResult } from "../report/result.js";

export const BAD_USAGE = 2;

/** The config's own codes, and those of other stages that blame a setting. */
const BLAMES_CONFIG = /^SM(600\d|1001|1305|500[123]|5020)$/;

export function exitCodeOf({ ok, diagnostics }: GenerateResult): number {
  if (ok) return 0;
  return diagnostics.some(({ code }) => BLAMES_CONFIG.test(code)) ? BAD_USAGE : 1;
}
