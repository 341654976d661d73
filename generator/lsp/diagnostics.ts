import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  type Position,
  type Range,
  type TextEdit,
} from "vscode-languageserver";
import { unsavedVersion } from "../files/unsaved.js";
import type { GenerateDiagnostic, GenerateEdit } from "../report/result.js";
import { documentOf, rangeOf as rangeIn } from "./document.js";
import { fromSaved } from "./saved.js";

type Place = Pick<GenerateDiagnostic, "line" | "column" | "endLine" | "endColumn">;

/** The mark already shows which statement it is, and an editor has room for only the first words. */
const PREAMBLE = /^[\w$]+\.[\w$]+: (?=PostgreSQL refuses)[^:]*: /;

function rangeOf({ line, column, endLine, endColumn }: Place): Range {
  const position = (line: number | null, column: number | null): Position => ({
    line: (line ?? 1) - 1,
    character: (column ?? 1) - 1,
  });
  return { start: position(line, column), end: position(endLine, endColumn) };
}

/** The places of the schema's diagnostics are offsets of the saved text, which the report has taken for the editor's. */
function shownRange(found: GenerateDiagnostic): Range {
  const { code, file } = found;
  const range = rangeOf(found);
  if (!code.startsWith("SM5") || file === null || unsavedVersion(file) === undefined) return range;
  const document = documentOf(file);
  return rangeIn(
    document,
    fromSaved({ file, start: document.offsetAt(range.start), end: document.offsetAt(range.end) }),
  );
}

export function toProtocol(found: GenerateDiagnostic): Diagnostic {
  return {
    range: shownRange(found),
    severity: found.severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code: found.code,
    source: "sqlmap",
    message: `${found.message.replace(PREAMBLE, "")}\n${found.remedy}`,
  };
}

/** The fixes of the diagnostics on the lines of a range: an editor's cursor is seldom on the very word. */
export function quickFixes(
  diagnostics: readonly GenerateDiagnostic[],
  range: Range,
  uriOf: (file: string) => string,
): CodeAction[] {
  return diagnostics.flatMap((found) => {
    const diagnostic = toProtocol(found);
    if (diagnostic.range.end.line < range.start.line || diagnostic.range.start.line > range.end.line) return [];
    return (found.fixes ?? []).map(({ title, edits }, index) => ({
      title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnostic],
      isPreferred: index === 0,
      edit: { changes: changesOf(edits, uriOf) },
    }));
  });
}

function changesOf(edits: readonly GenerateEdit[], uriOf: (file: string) => string): Record<string, TextEdit[]> {
  const changes: Record<string, TextEdit[]> = {};
  for (const edit of edits) (changes[uriOf(edit.file)] ??= []).push({ range: rangeOf(edit), newText: edit.text });
  return changes;
}
