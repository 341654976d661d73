import type { Allowance, Diagnostic } from "../model/diagnostic.js";
import type { WarningSettings } from "../model/settings.js";
import { allowedError, IDLE_ALLOWANCE, silencesNothing } from "./problems.js";

export interface ProjectAllowances {
  readonly all: readonly Allowance[];
  /** Those that silenced a warning while statements were planned. */
  readonly used: readonly Allowance[];
  /** Whether an idle allowance in the file is this project's to point out. */
  readonly owns: (file: string) => boolean;
}

/** Drops the warnings that lie inside a declaration which allows them, and points out the allowances left idle. */
export function applyAllowances(
  diagnostics: readonly Diagnostic[],
  { all, used, owns }: ProjectAllowances,
): Diagnostic[] {
  const allowances = [...new Map(all.map((allowance) => [keyOf(allowance), allowance])).values()];
  const usedKeys = new Set(used.map(keyOf));
  const isShown = (diagnostic: Diagnostic): boolean => {
    const covering = allowances.filter((allowance) => covers(allowance, diagnostic));
    for (const allowance of covering) usedKeys.add(keyOf(allowance));
    return covering.length === 0;
  };
  const shown = diagnostics.filter(isShown);
  const errors = errorCodes(shown);
  const idle = allowances
    .filter((one) => !usedKeys.has(keyOf(one)) && one.code !== IDLE_ALLOWANCE && owns(one.location.file))
    .flatMap((one) => {
      if (errors.has(one.code)) return { ...allowedError(one.code, "@AllowWarning"), location: one.location };
      // An error keeps statements from being checked, so their warnings are not known.
      return errors.size > 0 ? [] : silencesNothing(one);
    });
  return [...shown, ...idle.filter(isShown)];
}

/** Drops the warnings that the config allows. */
export function applyConfig(diagnostics: readonly Diagnostic[], { allowed }: WarningSettings): Diagnostic[] {
  const errors = errorCodes(diagnostics);
  const refusals = allowed.filter((code) => errors.has(code)).map((code) => allowedError(code, "allowWarnings"));
  return [...diagnostics, ...refusals].filter(({ code, severity }) => severity === "error" || !allowed.includes(code));
}

/** An idle allowance never fails a run, so that a release which drops a false alarm breaks no build. */
export function failsRun({ code, severity }: { code: string; severity: string }, strict: boolean): boolean {
  return severity === "error" || (strict && code !== IDLE_ALLOWANCE);
}

const keyOf = ({ code, location }: Allowance): string => `${code} ${location.start} ${location.file}`;

const errorCodes = (diagnostics: readonly Diagnostic[]): Set<string> =>
  new Set(diagnostics.filter(({ severity }) => severity === "error").map(({ code }) => code));

function covers({ code, range }: Allowance, { location, ...diagnostic }: Diagnostic): boolean {
  if (diagnostic.severity === "error" || diagnostic.code !== code || location?.file !== range.file) return false;
  return range.start <= location.start && location.start < range.end;
}
