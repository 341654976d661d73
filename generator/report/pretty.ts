import picocolors from "picocolors";
import { pathFrom } from "../files/paths.js";
import { compareText } from "../model/compare-text.js";
import { howToAllow } from "../warnings/problems.js";
import type { FramedDiagnostic, Report } from "./report.js";

interface Style {
  /** Paths are shown from here. */
  readonly cwd: string;
  readonly colour?: boolean;
}

/** Each diagnostic with its code frame and remedy, and an empty line after it. */
export function prettyDiagnostics(diagnostics: readonly FramedDiagnostic[], style: Style): string {
  return diagnostics.map((diagnostic) => `${prettyDiagnostic(diagnostic, style)}\n\n`).join("");
}

function prettyDiagnostic(
  { code, severity, message, remedy, file, line, column, frame }: FramedDiagnostic,
  style: Style,
): string {
  const { cyan, dim, red, yellow } = picocolors.createColors(style.colour ?? false);
  const paint = severity === "error" ? red : yellow;
  const place = file === null ? "" : `${cyan(pathFrom(style.cwd, file))}:${line}:${column} - `;
  const heading = `${place}${paint(severity)} ${dim(`${code}:`)} ${message}`;
  const marked = frame?.replace(/^( +\|\s+)(\^+)$/gm, (_, gutter: string, marks: string) => gutter + paint(marks));
  const advice = [remedy, ...howToAllow({ code, severity })].join("\n");
  return [heading, ...(marked ? ["", marked, ""] : []), advice.replace(/^/gm, "  ")].join("\n");
}

const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? "" : "s"}`;

/** One line on how the run ended, after one for each type that was added. */
export function summary(report: Report, style: Style): string {
  const { fixed } = report;
  if (!fixed) return outcome(report, style, "Nothing was written.");
  const lines = fixed
    .map(({ title, edits }) => ({ ...edits.at(-1)!, done: title.replace(/^Add/, "added") }))
    .sort((a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column)
    .map(({ file, line, column, done }) => `${pathFrom(style.cwd, file)}:${line}:${column} - ${done}\n`);
  const added = fixed.length > 0 ? `Added ${count(fixed.length, "type")}.` : "Added no type.";
  return `${lines.join("")}${added} ${outcome(report, style, "Nothing was generated.")}`;
}

function outcome(
  { ok, failedStrictly, diagnostics, written, removed, unchanged }: Report,
  { cwd }: Style,
  nothing: string,
): string {
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  const warnings = diagnostics.length > errors ? [count(diagnostics.length - errors, "warning")] : [];
  const named = (files: readonly string[]): string =>
    files.length === 1 ? pathFrom(cwd, files[0]!) : count(files.length, "file");
  // The types of tables are written in spite of errors.
  const wrote = written.length > 0 ? `Wrote only ${named(written)}.` : nothing;
  if (failedStrictly) return `Found ${warnings.join()}, and the run is strict. ${wrote}`;
  if (!ok) return `Found ${[count(errors, "error"), ...warnings].join(" and ")}. ${wrote}`;
  const sentences = [
    written.length > 0 && `Wrote ${named(written)}.`,
    removed.length > 0 && `Removed ${named(removed)}.`,
    unchanged.length > 0 && `${count(unchanged.length, "file")} ${unchanged.length === 1 ? "is" : "are"} up to date.`,
  ].filter(Boolean);
  return [...(sentences.length > 0 ? sentences : [nothing]), ...warnings.map((text) => `Found ${text}.`)].join(" ");
}
