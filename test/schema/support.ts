import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, expect } from "vitest";
import { DiagnosticError } from "../../generator/model/diagnostic.js";

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "sqlmap-schema-"));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

/** Writes a project, and gives its schema settings. */
export function project(files, settings = {}) {
  const root = fs.mkdtempSync(path.join(scratch, "project-"));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
  return { root, extensions: [], cacheDirectory: path.join(root, ".cache"), ...settings };
}

/** The one diagnostic that `work` ends with. */
export async function diagnosticOf(work) {
  const outcome = await Promise.resolve()
    .then(work)
    .catch((error) => error);
  expect(outcome).toBeInstanceOf(DiagnosticError);
  expect(outcome.diagnostics).toHaveLength(1);
  return outcome.diagnostics[0];
}

/** As `schema.sql:3 nmae`: the file, the line and the marked text. */
export function placeOf({ location: { file, start, end } }) {
  const text = fs.readFileSync(file, "utf8");
  return `${path.basename(file)}:${text.slice(0, start).split("\n").length} ${text.slice(start, end)}`;
}
