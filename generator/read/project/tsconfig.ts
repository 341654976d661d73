import path from "node:path";
import { globSync } from "tinyglobby";
import { ts } from "ts-morph";
import { isDeclarationFile, pathFrom } from "../../files/paths.js";
import type { SourceSettings } from "../../model/settings.js";
import { fail } from "../problems/problem.js";
import { unusableTsconfig } from "../problems/project.js";
import { compilerPath, isGenerated, isTypeScript } from "./paths.js";
import { tryReadText } from "./sources.js";

/** Files that are compiled together. */
export interface Unit {
  readonly options: ts.CompilerOptions;
  readonly files: readonly string[];
  /** The tsconfig files of the projects that it refers to. */
  readonly references: readonly string[];
}

export interface Layout {
  /** One for a plain tsconfig; one for each project that a solution-style tsconfig refers to. */
  readonly units: readonly Unit[];
  /** The tsconfig files that were read, bases included. */
  readonly configFiles: readonly string[];
}

const FORCED: ts.CompilerOptions = {
  strictNullChecks: true,
  noEmit: true,
  noLib: false,
  libReplacement: false,
  // Otherwise the order of a union's members depends on which file was read first, and so would the output.
  stableTypeOrdering: true,
};

/** An unreadable base, a cycle of bases, or a root that is no object. An option may just be of another version. */
const FATAL_CODES = new Set([5012, 5083, 5092, 6053, 18000]);
const FIRST_SEMANTIC_CODE = 2000;

export function loadLayout(settings: SourceSettings): Layout {
  const configFiles = new Set<string>();
  const visited = new Set<string>();
  const readFile = (name: string): string | undefined => {
    configFiles.add(name);
    return tryReadText(name);
  };
  const load = (file: string): Unit[] => {
    if (visited.has(file)) return [];
    visited.add(file);
    const { options, fileNames, projectReferences = [] } = parseConfig(file, settings.root, readFile);
    const references = projectReferences.map((reference) => ts.resolveProjectReferencePath(reference));
    if (fileNames.length === 0 && references.length > 0) return references.flatMap(load);
    // TypeScript 5 loads every @types package unless told otherwise.
    options.types ??= ["*"];
    return [{ options, references, files: fileNames.filter((name) => !isGenerated(name)) }];
  };
  const units = load(compilerPath(settings.tsconfig));
  return {
    units: settings.include ? withIncluded(units, findIncluded(settings.include, settings.root)) : units,
    configFiles: [...configFiles],
  };
}

export function parseConfig(
  file: string,
  root: string,
  readFile: (name: string) => string | undefined,
): ts.ParsedCommandLine {
  const text = readFile(file) ?? fail(unusableTsconfig(undefined, pathFrom(root, file), "it does not exist."));
  const source = ts.parseJsonText(file, text);
  const parsed = ts.parseJsonSourceFileConfigFileContent(
    source,
    { ...ts.sys, readFile },
    path.dirname(file),
    FORCED,
    file,
  );
  const fault = ts
    .getConfigFileParsingDiagnostics(parsed)
    .find(({ code }) => code < FIRST_SEMANTIC_CODE || FATAL_CODES.has(code));
  if (!fault) return parsed;
  const { start = 0, length = 0 } = fault;
  const location = fault.file && { file: fault.file.fileName, start, end: start + length };
  const reason = ts.flattenDiagnosticMessageText(fault.messageText, " ");
  return fail(unusableTsconfig(location, pathFrom(root, fault.file?.fileName ?? file), reason));
}

function findIncluded(patterns: readonly string[], root: string): string[] {
  return globSync([...patterns], { cwd: root, absolute: true, ignore: ["**/node_modules/**"] })
    .filter((file) => isTypeScript(file) && !isGenerated(file))
    .sort();
}

/** Each included file goes to the unit that has it, or else to the first. Ambient declarations stay. */
function withIncluded(units: readonly Unit[], included: readonly string[]): Unit[] {
  const owners = new Map(units.toReversed().flatMap((unit) => unit.files.map((file) => [file, unit] as const)));
  return units.map((unit) => ({
    ...unit,
    files: [
      ...unit.files.filter(isDeclarationFile),
      ...included.filter((file) => (owners.get(file) ?? units[0]) === unit),
    ],
  }));
}
