import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { decodeText, digestOf } from "../files/text.js";
import { DiagnosticError } from "../model/diagnostic.js";
import { unwritable } from "../output/problems.js";
import type { FramedFix, Report } from "../report/report.js";
import type { GenerateEdit } from "../report/result.js";
import { withInsertions } from "./edit-bytes.js";
import { changedMeanwhile } from "./problems.js";

const placeOf = ({ file, line, column }: GenerateEdit): string => `${line} ${column} ${file}`;

/** A link among the project's files can lead into a package. */
const isInstalled = (file: string): boolean =>
  fs.existsSync(file) && fs.realpathSync(file).split(path.sep).includes("node_modules");

/** The fixes that add a missing type. A statement that several DAOs inherit has each of its own once. */
export function typeFixesIn({ diagnostics }: Report): FramedFix[] {
  const byPlace = diagnostics.flatMap(({ file, line, column, fixes = [] }) =>
    fixes
      .filter(({ addsType, edits }) => addsType && !isInstalled(edits[0]!.file))
      .map((fix) => [`${line} ${column} ${file}`, fix] as const),
  );
  return [...new Map(byPlace).values()];
}

/**
 * Edits the files, all of them or none: each is written beside its place before any is moved. It never waits, so that no
 * signal's handler runs in between.
 */
export function addTypes(fixes: readonly FramedFix[]): void {
  const staged: { file: string; draft: string; target: string }[] = [];
  try {
    for (const file of new Set(fixes.map(({ edits }) => edits[0]!.file))) {
      const own = fixes.filter(({ edits }) => edits[0]!.file === file);
      attempt(file, () => {
        const target = fs.realpathSync(file);
        // Two links can lead to one file.
        if (staged.some((other) => other.target === target)) return;
        const bytes = fs.readFileSync(target);
        const digest = digestOf(decodeText(bytes, file));
        if (own.some(({ addsType }) => addsType!.digest !== digest))
          throw new DiagnosticError([changedMeanwhile(file)]);
        fs.accessSync(target, fs.constants.W_OK);
        const draft = `${target}.${randomUUID().slice(0, 8)}.tmp`;
        staged.push({ file, draft, target });
        fs.writeFileSync(draft, withInsertions(bytes, distinctEdits(own)), { flush: true });
        fs.chmodSync(draft, fs.statSync(target).mode);
      });
    }
    for (const { file, draft, target } of staged) attempt(file, () => fs.renameSync(draft, target));
  } finally {
    for (const { draft } of staged) fs.rmSync(draft, { force: true });
  }
}

/** Fixes can share an edit, such as an import. A return type's comes last, since it follows the parameters' bracket. */
function distinctEdits(fixes: readonly FramedFix[]): GenerateEdit[] {
  const edits = fixes.toReversed().flatMap((fix) => fix.edits);
  return [...new Map(edits.map((edit) => [`${placeOf(edit)} ${edit.text}`, edit])).values()];
}

function attempt(file: string, change: () => void): void {
  try {
    change();
  } catch (thrown) {
    throw thrown instanceof DiagnosticError ? thrown : new DiagnosticError([unwritable(file, thrown)]);
  }
}
