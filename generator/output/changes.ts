import { accessSync, constants, existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { isGenerated } from "../../templates/header.js";
import type { ProjectFiles } from "../config/project-files.js";
import { isFolder } from "../files/paths.js";
import { readText } from "../files/text.js";
import { type Diagnostic, DiagnosticError } from "../model/diagnostic.js";
import { isRuntimeCopy, RUNTIME_FILES, runtimeFileIn } from "../model/runtime-copy.js";
import type { ConfiguredFile } from "../run/analysis.js";
import {
  foreignFile,
  missingOutput,
  occupiedPlace,
  orphanedOutput,
  sharedOutput,
  sharedPlace,
  staleOutput,
} from "./problems.js";

export interface Output {
  readonly source: string;
  readonly file: string;
  readonly text: string;
}

/** What it takes to bring the disk up to date. */
export interface Changes {
  readonly writes: readonly Output[];
  readonly orphans: readonly string[];
  readonly unchanged: readonly string[];
}

/** Asked before anything is read, since the reader takes these files to be sqlmap's. */
export function occupiedPlaces(files: readonly ConfiguredFile[]): Diagnostic[] {
  return files.flatMap((configured) => {
    const first = files.find(({ file }) => file === configured.file)!;
    if (first !== configured) return sharedPlace(configured, first);
    return isForeign(textOnDisk(configured.file)) ? occupiedPlace(configured) : [];
  });
}

export function planChanges(outputs: readonly Output[], projectFiles: ProjectFiles): Changes {
  const problems: Diagnostic[] = [];
  const sources = new Map<string, string>();
  const writes: Output[] = [];
  const unchanged: string[] = [];
  for (const output of outputs) {
    const { file, source } = output;
    const existing = textOnDisk(file);
    if (sources.has(file)) problems.push(sharedOutput(file, source, sources.get(file)!));
    else if (isForeign(existing)) problems.push(foreignFile(file, source));
    // Git may have given the file other line ends.
    else if (existing === output.text.replace(/\r\n?/g, "\n")) unchanged.push(file);
    else writes.push(output);
    sources.set(file, source);
  }
  if (problems.length > 0) throw new DiagnosticError(problems);
  const others = projectFiles.outputs.filter((file) => !sources.has(file));
  const orphans = others.filter((file) => isOrphan(file, projectFiles));
  const kept = others.filter((file) => !orphans.includes(file));
  return { writes, unchanged, orphans: [...orphans, ...formerRuntimeCopies(projectFiles, kept)] };
}

/** The changes as `--check` reports them. */
export function staleOutputs({ writes, orphans }: Changes): Diagnostic[] {
  return [
    ...writes.map(({ file }) => (existsSync(file) ? staleOutput(file) : missingOutput(file))),
    ...orphans.map(orphanedOutput),
  ];
}

const isForeign = (text: string | undefined): boolean => text !== undefined && !isGenerated(text);

function isOrphan(file: string, projectFiles: ProjectFiles): boolean {
  const source = file.replace(/\.sqlmap(\.\w+)$/, "$1");
  const possible = source.endsWith(".ts") ? [source, `${source}x`] : [source];
  const present = possible.filter((name) => existsSync(name));
  const owned =
    present.length > 0
      ? present.every((name) => projectFiles.owns(name))
      : possible.some((name) => projectFiles.owns(name));
  if (!owned || !isGenerated(textOnDisk(file) ?? "")) return false;
  // A source that could not be read only seems to have no DAO.
  for (const name of present) accessSync(name, constants.R_OK);
  return true;
}

/**
 * The copies of the runtime in folders that the config no longer names. One that `otherOutputs` import belongs to
 * another config.
 */
function formerRuntimeCopies(projectFiles: ProjectFiles, otherOutputs: readonly string[]): string[] {
  const isImported = (file: string): boolean =>
    otherOutputs.some((output) =>
      [...(textOnDisk(output) ?? "").matchAll(/ from ["'](\..*?)(?:\.[jt]s)?["']/g)].some(
        ([, specifier]) => path.resolve(output, "..", `${specifier}.ts`) === file,
      ),
    );
  return projectFiles.files
    .filter((file) => file === runtimeFileIn(path.dirname(file), "generated"))
    .filter((file) => projectFiles.owns(file) && isRuntimeCopy(textOnDisk(file) ?? "") && !isImported(file))
    .flatMap((file) => RUNTIME_FILES.map((name) => runtimeFileIn(path.dirname(file), name)))
    .filter((file) => projectFiles.files.includes(file) && isRuntimeCopy(textOnDisk(file) ?? ""));
}

/** With LF line ends. A folder reads as empty. */
function textOnDisk(file: string): string | undefined {
  if (!existsSync(file)) return undefined;
  if (isFolder(file)) return "";
  const text = readFileSync(file, "utf8");
  if (isGenerated(text) && !text.includes("\r")) return text;
  try {
    return readText(file);
  } catch {
    return text;
  }
}
