import { type Diagnostic, type DiagnosticCode, DiagnosticError } from "../model/diagnostic.js";
import type { Location } from "../model/location.js";

export function failure(code: DiagnosticCode, message: string, remedy: string, location?: Location): DiagnosticError {
  return new DiagnosticError([{ code, severity: "error", message, remedy, ...(location && { location }) }]);
}

export function warning(code: DiagnosticCode, message: string, remedy: string, location?: Location): Diagnostic {
  return { code, severity: "warning", message, remedy, ...(location && { location }) };
}

/** What went wrong, in words. A host with several addresses fails with one error for each, and no message of its own. */
export function reasonOf(error: unknown): string {
  if (error instanceof AggregateError) return error.errors.map(reasonOf).join("; ");
  return error instanceof Error ? error.message : String(error);
}
