import { DiagnosticError } from "../model/diagnostic.js";
import { shownPath } from "./paths.js";

// These two errors have no location, which is an offset in the file's text, because the text could not be read.

export function notUnicode(file: string | undefined, fault: string): DiagnosticError {
  const message = `${file === undefined ? "The file" : shownPath(file)} ${fault}.`;
  const remedy = "Save it as UTF-8. An SQL dump can instead name its encoding: SET client_encoding = 'WIN1252';";
  return new DiagnosticError([{ code: "SM5030", severity: "error", message, remedy }]);
}

export function tooLarge(file: string, maxMegabytes: number): DiagnosticError {
  const message = `${shownPath(file)} is larger than ${maxMegabytes} MB, the most that sqlmap reads.`;
  const remedy = "If it is a dump, leave the data out: pg_dump --schema-only.";
  return new DiagnosticError([{ code: "SM5031", severity: "error", message, remedy }]);
}
