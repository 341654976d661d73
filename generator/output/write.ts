import { randomUUID } from "node:crypto";
import { accessSync, constants, existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { DiagnosticError } from "../model/diagnostic.js";
import type { Changes } from "./changes.js";
import { unwritable } from "./problems.js";

/**
 * Writes every file beside its place before it moves any, so that a full disk or a locked folder changes nothing. It
 * never waits, so that no signal's handler runs in between.
 */
export function applyChanges({ writes, orphans }: Changes): void {
  const staged = writes.map((output) => ({
    ...output,
    draft: `${output.file}.${randomUUID().slice(0, 8)}.tmp`,
  }));
  try {
    for (const file of orphans) attempt(file, () => accessSync(path.dirname(file), constants.W_OK));
    for (const { file } of staged) attempt(file, () => mkdirSync(path.dirname(file), { recursive: true }));
    for (const { file, draft, text } of staged) attempt(file, () => writeFileSync(draft, text));
    for (const { file, draft } of staged) attempt(file, () => renameSync(draft, file));
    for (const file of orphans) attempt(file, () => rmSync(file, { force: true }));
  } finally {
    for (const { draft } of staged) if (existsSync(draft)) rmSync(draft);
  }
}

function attempt(file: string, change: () => void): void {
  try {
    change();
  } catch (thrown) {
    throw new DiagnosticError([unwritable(file, thrown)]);
  }
}
