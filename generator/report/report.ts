import { readSource } from "../files/unsaved.js";
import { compareText } from "../model/compare-text.js";
import type { Diagnostic, Fix, SourceEdit } from "../model/diagnostic.js";
import { hasErrors } from "../run/analysis.js";
import type { Outcome } from "../run/outcome.js";
import { redactMessage } from "./redact.js";
import type { GenerateDiagnostic, GenerateEdit, GenerateFix, GenerateResult } from "./result.js";
import { SourceText } from "./source-text.js";

/** A run's result, with what the terminal shows besides. Paths are absolute. */
export interface Report extends GenerateResult, Pick<Outcome, "failedStrictly"> {
  readonly diagnostics: readonly FramedDiagnostic[];
}

export type FramedFix = GenerateFix & Pick<Fix, "addsType">;

export interface FramedDiagnostic extends GenerateDiagnostic {
  readonly fixes?: readonly FramedFix[];
  readonly frame: string | undefined;
  /** The first marked line, for a tool that draws its own frame. */
  readonly lineText?: string | undefined;
}

const NOWHERE = { file: null, line: null, column: null, endLine: null, endColumn: null, frame: undefined };

/** The text of `secretFiles` is never shown: a config may hold a password in any form. */
export function reportOf(outcome: Outcome, secretFiles: readonly string[] = []): Report {
  const texts = new Map<string, SourceText>();
  const textOf = (file: string): SourceText => {
    if (!texts.has(file)) texts.set(file, new SourceText(textOrNothing(file)));
    return texts.get(file)!;
  };
  const placeEdit = ({ location: { file, start, end }, text }: SourceEdit): GenerateEdit => {
    const to = textOf(file).positionOf(end);
    return { file, ...textOf(file).positionOf(start), endLine: to.line, endColumn: to.column, text };
  };
  const place = ({ code, severity, message, remedy, location, fixes }: Diagnostic): FramedDiagnostic => {
    const words = {
      ...{ code, severity, message: redactMessage(message), remedy: redactMessage(remedy) },
      ...(fixes && { fixes: fixes.map((fix) => ({ ...fix, edits: fix.edits.map(placeEdit) })) }),
    };
    if (!location) return { ...words, ...NOWHERE };
    const { file, start, end } = location;
    const text = textOf(file);
    const [from, to] = [text.positionOf(start), text.positionOf(end)];
    const frame = end === 0 || secretFiles.includes(file) ? undefined : text.frame(from, to);
    return {
      ...words,
      file,
      ...from,
      endLine: to.line,
      endColumn: to.column,
      frame,
      lineText: frame && text.lineAt(from),
    };
  };
  return {
    ...outcome,
    ok: !hasErrors(outcome.diagnostics) && !outcome.failedStrictly,
    diagnostics: distinct(outcome.diagnostics).sort(byPlace).map(place),
  };
}

/** The result alone, with each path as `show` gives it. */
export function resultOf(report: Report, show = (file: string): string => file): GenerateResult {
  const showEdit = (edit: GenerateEdit): GenerateEdit => ({ ...edit, file: show(edit.file) });
  const showFix = ({ title, edits }: GenerateFix): GenerateFix => ({ title, edits: edits.map(showEdit) });
  return {
    ok: report.ok,
    diagnostics: report.diagnostics.map(
      ({ code, severity, message, remedy, file, line, column, endLine, endColumn, fixes }) => ({
        ...{ code, severity, message, remedy, file: file && show(file), line, column, endLine, endColumn },
        ...(fixes && { fixes: fixes.map(showFix) }),
      }),
    ),
    written: report.written.map(show),
    removed: report.removed.map(show),
    unchanged: report.unchanged.map(show),
    ...(report.fixed && { fixed: report.fixed.map(showFix) }),
  };
}

/**
 * A mistake in a shared type is found once for each DAO that uses it. A missing return type is found without the schema,
 * and again with it. The last one stays, which has the fix.
 */
function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ code, message, location }: Diagnostic): string =>
    [code, location?.file, location?.start, message].join();
  return [...new Map(diagnostics.map((diagnostic) => [keyOf(diagnostic), diagnostic])).values()];
}

function byPlace(a: Diagnostic, b: Diagnostic): number {
  return (
    compareText(a.location?.file ?? "", b.location?.file ?? "") ||
    (a.location?.start ?? 0) - (b.location?.start ?? 0) ||
    compareText(a.code + a.message, b.code + b.message)
  );
}

function textOrNothing(file: string): string {
  try {
    return readSource(file);
  } catch {
    return "";
  }
}
