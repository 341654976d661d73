import { DiagnosticError, type Diagnostic, type DiagnosticCode } from "../../model/diagnostic.js";
import type { Location } from "../../model/location.js";

export function error(code: DiagnosticCode, at: Location | undefined, message: string, remedy: string): Diagnostic {
  return { code, severity: "error", message, remedy, ...(at && { location: at }) };
}

export function warning(code: DiagnosticCode, at: Location | undefined, message: string, remedy: string): Diagnostic {
  return { ...error(code, at, message, remedy), severity: "warning" };
}

/** Gives up on the annotation or member at hand; the nearest `attempt` reports why. */
export function fail(problem: Diagnostic): never {
  throw new DiagnosticError([problem]);
}

/** The work's result, or undefined if it failed. */
export function attempt<T>(problems: Diagnostic[], work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    problems.push(...thrown.diagnostics);
    return undefined;
  }
}
