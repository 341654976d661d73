import { prettyDiagnostics } from "../report/pretty.js";
import { reportOf } from "../report/report.js";
import { failed } from "../run/outcome.js";
import { diagnosticsOf } from "../run/problems.js";
import { exitCodeOf } from "./exit-code.js";

/** Prints what was thrown outside a run, and gives the exit code. */
export function showFailure(thrown: unknown): number {
  const report = reportOf(failed(diagnosticsOf(thrown)));
  process.stderr.write(prettyDiagnostics(report.diagnostics, { cwd: process.cwd() }));
  return exitCodeOf(report);
}
