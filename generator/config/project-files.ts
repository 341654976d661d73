import { existsSync } from "node:fs";
import path from "node:path";
import { createFilesMatcher, type FileMatcher, parseTsconfig, type TsConfigResult } from "get-tsconfig";
import picomatch from "picomatch";
import { globSync } from "tinyglobby";
import { ancestors, isDeclarationFile, isFolder, isInside } from "../files/paths.js";
import type { SourceSettings } from "../model/settings.js";
import { CONFIG_NAMES, looksLikeProject } from "./locate.js";

export const isOutputName = (file: string): boolean => /\.sqlmap\.[cm]?ts$/.test(file);

/** Which files are the project's, as far as that can be told without loading the compiler. */
export class ProjectFiles {
  /** The folders that the tsconfig and `include` name. */
  readonly namedFolders: readonly string[];
  /** Where a source file can appear. */
  readonly folders: readonly string[];
  /** Every TypeScript file, package.json and sqlmap config in those folders, whether the project includes it or not. */
  readonly files: readonly string[];
  readonly outputs: readonly string[];
  /** The tsconfig and those that it refers to, with their bases merged in. */
  readonly tsconfigs: readonly TsConfigResult[];
  readonly #settings: SourceSettings;
  readonly #otherProjects: readonly string[];
  #matches: ((file: string) => boolean) | undefined;

  /** `configured` are the generated files that keys of the config ask for. They are not the project's. */
  constructor(settings: SourceSettings, configured: readonly string[] = []) {
    this.#settings = settings;
    this.tsconfigs = readTsconfigs(settings.tsconfig, new Set());
    this.namedFolders = [
      ...this.tsconfigs.flatMap(foldersOfTsconfig),
      ...foldersOfGlobs(settings.include ?? [], settings.root),
    ];
    this.folders = outermost([settings.root, ...this.namedFolders]);
    const found = [...new Set(this.folders.flatMap(listFolder))].sort();
    const built = this.tsconfigs
      .flatMap(buildFoldersOf)
      .filter((folder) => !this.namedFolders.some((named) => isInside(folder, named)));
    const isBuilt = (file: string): boolean =>
      isDeclarationFile(file) && built.some((folder) => isInside(folder, file));
    this.files = found.filter((file) => !isOutputName(file) && !isBuilt(file) && !configured.includes(file));
    this.#otherProjects = found
      .filter((file) => CONFIG_NAMES.includes(path.basename(file)))
      .map(path.dirname)
      .filter((folder) => !isInside(folder, settings.root));
    this.outputs = found.filter(isOutputName);
  }

  /** Whether the patterns of `include`, or else of the tsconfig, match a path. */
  includes(file: string): boolean {
    return (this.#matches ??= this.#matcher())(file);
  }

  /** A folder with a sqlmap config of its own has its own schema too, whoever else includes its files. */
  isInOtherProject(file: string): boolean {
    return this.#otherProjects.some((folder) => isInside(folder, path.resolve(file)));
  }

  /** Whether the project has this source file, or would have it if it existed. */
  owns(source: string): boolean {
    if (this.isInOtherProject(source)) return false;
    if (this.includes(source)) return true;
    const { root } = this.#settings;
    const between = ancestors(path.dirname(source)).filter((folder) => !isInside(folder, root));
    // A list of files no longer names the one that was deleted.
    const listsFiles = !this.#settings.include && this.tsconfigs.some(({ config }) => config.files?.length);
    return listsFiles && isInside(root, source) && !between.some(looksLikeProject) && !existsSync(source);
  }

  #matcher(): (file: string) => boolean {
    const { include, root } = this.#settings;
    if (include) return globMatcher(include, root);
    const matchersOf = (tsconfig: TsConfigResult): FileMatcher[] => {
      const matches = createFilesMatcher(tsconfig);
      if (seen.has(tsconfig) || this.files.some((file) => matches(file))) return [matches];
      seen.add(tsconfig);
      // References count only for a tsconfig that has no files of its own, as when declarations are read.
      const referenced = referencesOf(tsconfig);
      return [matches, ...this.tsconfigs.filter(({ path: file }) => referenced.includes(file)).flatMap(matchersOf)];
    };
    const seen = new Set<TsConfigResult>();
    const matchers = this.tsconfigs.slice(0, 1).flatMap(matchersOf);
    return (file) => matchers.some((matches) => matches(file) !== undefined);
  }
}

const tsconfigAt = (place: string): string => (isFolder(place) ? path.join(place, "tsconfig.json") : place);

function referencesOf({ path: file, config }: TsConfigResult): string[] {
  return (config.references ?? []).map((reference) => tsconfigAt(path.resolve(file, "..", reference.path)));
}

function readTsconfigs(file: string, seen: Set<string>): TsConfigResult[] {
  if (seen.has(file)) return [];
  seen.add(file);
  try {
    const tsconfig = { path: file, config: parseTsconfig(file) };
    return [tsconfig, ...referencesOf(tsconfig).flatMap((reference) => readTsconfigs(reference, seen))];
  } catch {
    // The compiler reads it too, and says what is wrong with it.
    return [];
  }
}

function foldersOfTsconfig({ path: file, config }: TsConfigResult): string[] {
  const patterns = [config.include ?? (config.files ? [] : ["."]), config.files ?? []].flat();
  return foldersOfGlobs(
    patterns.filter((pattern) => typeof pattern === "string"),
    path.dirname(file),
  );
}

/** Where tsc writes. What it puts there is no change to the project. */
function buildFoldersOf({ path: file, config }: TsConfigResult): string[] {
  const { outDir, declarationDir } = config.compilerOptions ?? {};
  return [outDir, declarationDir]
    .filter((folder) => typeof folder === "string")
    .map((folder) => path.resolve(file, "..", folder));
}

function foldersOfGlobs(patterns: readonly string[], cwd: string): string[] {
  return patterns
    .filter((pattern) => !pattern.startsWith("!"))
    .map((pattern) => path.resolve(cwd, picomatch.scan(pattern).base))
    .map((base) => (/\.[cm]?tsx?$/.test(base) ? path.dirname(base) : base));
}

/** Leaves out each path that a search of another one reaches. */
export function outermost(paths: readonly string[]): string[] {
  const all = new Set(paths);
  const isReached = (file: string): boolean => {
    const parent = path.dirname(file);
    return parent !== file && !isPassedOver(path.basename(file)) && (all.has(parent) || isReached(parent));
  };
  return [...all].filter((file) => !isReached(file));
}

/** Folders with such a name are not searched, unless the project names them. */
export const isPassedOver = (name: string): boolean => name === "node_modules" || name.startsWith(".");

function listFolder(cwd: string): string[] {
  const files = globSync(["**/*.{ts,tsx,mts,cts}", "**/package.json", "**/sqlmap.config.*"], {
    cwd,
    ignore: ["**/node_modules/**"],
  });
  return files.map((file) => path.resolve(cwd, file));
}

function globMatcher(patterns: readonly string[], root: string): (file: string) => boolean {
  const fromRoot = (file: string): string => path.relative(root, path.resolve(root, file)).replaceAll(path.sep, "/");
  const withContents = (globs: string[]): string[] =>
    globs.map(fromRoot).flatMap((glob) => (glob === "" ? ["**"] : [glob, `${glob}/**`]));
  const ignore = withContents(patterns.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1)));
  const matches = picomatch(withContents(patterns.filter((pattern) => !pattern.startsWith("!"))), { ignore });
  return (file) => matches(fromRoot(file));
}
