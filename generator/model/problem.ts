import type { Diagnostic, DiagnosticCode } from "./diagnostic.js";
import type { Location } from "./location.js";

export function error(
  code: DiagnosticCode,
  location: Location | undefined,
  message: string,
  remedy: string,
): Diagnostic {
  return { code, severity: "error", message, remedy, ...(location && { location }) };
}

/** Stands for a file as a whole, so that no code frame is shown. */
export const wholeFile = (file: string): Location => ({ file, start: 0, end: 0 });

/** What went wrong, in one line and without a stack. */
export function reasonOf(thrown: unknown): string {
  const text = thrown instanceof Error ? thrown.message : String(thrown);
  return (text.split("\n").find((line) => line.trim() !== "") ?? "no reason given").trim().replace(/[.:]$/, "");
}
