import { shownPath } from "../files/paths.js";
import { type Diagnostic, DiagnosticError } from "../model/diagnostic.js";
import { error, reasonOf, wholeFile } from "../model/problem.js";
import type { SourceSettings } from "../model/settings.js";

export function noDeclarations({ include, tsconfig }: SourceSettings): Diagnostic {
  const where = include
    ? `the files that include matches (${include.join(", ")})`
    : `the files of ${shownPath(tsconfig)}`;
  return {
    code: "SM6020",
    severity: "warning",
    message: `There is nothing to generate: no DAO or @Entity is declared in ${where}.`,
    remedy:
      "Export an interface with a method under /** @SqlQuery select … */, or add the folder that has one to include. " +
      "`sqlmap init` writes an example.",
  };
}

/** What to tell the user of anything thrown. `file` is the one that was being worked on. */
export function diagnosticsOf(thrown: unknown, file?: string): readonly Diagnostic[] {
  if (thrown instanceof DiagnosticError) return thrown.diagnostics;
  const at = file === undefined ? undefined : wholeFile(file);
  if (thrown instanceof Error && "syscall" in thrown) {
    const remedy = "Check that the file exists, and that you may read and write it and its folder.";
    return [error("SM6021", at, `The system refused an operation: ${reasonOf(thrown)}.`, remedy)];
  }
  const trace = process.env["SQLMAP_DEBUG"] && thrown instanceof Error ? `\n${thrown.stack}` : "";
  const remedy = "This is a fault in sqlmap. Please report it, with the stack that SQLMAP_DEBUG=1 prints.";
  return [error("SM6099", at, `sqlmap failed unexpectedly: ${reasonOf(thrown)}.${trace}`, remedy)];
}

export const unwatchable = (reason: string): Diagnostic => ({
  code: "SM6022",
  severity: "warning",
  message: `Some changes may go unnoticed, because a folder cannot be watched: ${reason}.`,
  remedy: "Raise the system's limit on watched files, or set CHOKIDAR_USEPOLLING=1.",
});
