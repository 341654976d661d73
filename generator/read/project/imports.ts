import path from "node:path";
import { ts } from "ts-morph";
import { isThirdParty } from "../syntax.js";
import { isGenerated, isTypeScript } from "./paths.js";
import type { Sources } from "./sources.js";
import type { Unit } from "./tsconfig.js";
import { Workspace } from "./workspace.js";

export interface Import {
  /** Absent if the specifier leads nowhere. */
  readonly target?: string;
  readonly isPackage: boolean;
  /** The files that would resolve it, if they were added. */
  readonly awaited: readonly string[];
}

/** Resolves imports for the compiler, and remembers where each one led. */
export class ImportResolver {
  readonly #imports = new WeakMap<ts.SourceFile, Map<string, Import>>();
  readonly #unit: Unit;
  readonly #ownFiles: ReadonlySet<string>;
  readonly #host: ts.ModuleResolutionHost;
  readonly #workspace: Workspace;
  readonly cache: ts.ModuleResolutionCache;

  constructor(unit: Unit, sources: Sources) {
    this.#unit = unit;
    this.#ownFiles = new Set(unit.files);
    this.#host = {
      ...ts.sys,
      directoryExists: (folder) => sources.folderExists(folder),
      fileExists: (file) => sources.exists(file),
      readFile: (file) => sources.text(file),
    };
    this.#workspace = new Workspace(unit.references, sources);
    this.cache = ts.createModuleResolutionCache(ts.sys.getCurrentDirectory(), (file) => file, unit.options);
  }

  /** A file's imports, by specifier. */
  of(file: ts.SourceFile): ReadonlyMap<string, Import> {
    return this.#imports.get(file) ?? new Map();
  }

  resolve(literal: ts.StringLiteralLike, file: ts.SourceFile): ts.ResolvedModuleWithFailedLookupLocations {
    const tried: string[] = [];
    // Another project's source has that project's `paths`.
    const theirs = this.#ownFiles.has(file.fileName) ? undefined : this.#workspace.optionsOf(file.fileName);
    const found =
      (theirs && this.#find(literal, file, theirs, tried)) ?? this.#find(literal, file, this.#unit.options, tried);
    const resolved = found && this.#atSource(found);
    const imports = this.#imports.get(file) ?? new Map<string, Import>();
    this.#imports.set(file, imports);
    imports.set(literal.text, {
      ...(resolved && { target: resolved.resolvedFileName }),
      isPackage: resolved?.isExternalLibraryImport === true && !ts.isExternalModuleNameRelative(literal.text),
      awaited: resolved ? [] : tried.filter((name) => isTypeScript(name) && !name.includes("/node_modules/")),
    });
    return { resolvedModule: resolved };
  }

  /** Where the import leads, or would lead if the workspace were built. `tried` gets the files that were looked for. */
  #find(
    literal: ts.StringLiteralLike,
    file: ts.SourceFile,
    options: ts.CompilerOptions,
    tried: string[],
  ): ts.ResolvedModuleFull | undefined {
    const mode = ts.getModeForUsageLocation(file, literal, options);
    const resolveWith = (
      host: ts.ModuleResolutionHost,
      cache?: ts.ModuleResolutionCache,
    ): ts.ResolvedModuleFull | undefined =>
      ts.resolveModuleName(literal.text, file.fileName, options, host, cache, undefined, mode).resolvedModule;
    const built = resolveWith(this.#host, options === this.#unit.options ? this.cache : undefined);
    if (/\.([cm]?ts|tsx|json)$/.test(built?.resolvedFileName ?? "") || isGenerated(literal.text) || isThirdParty(file))
      return built;
    const fileExists = (name: string): boolean => {
      tried.push(name);
      return this.#host.fileExists(name) || this.#workspace.sourceOf(name) !== undefined;
    };
    // With no `directoryExists`, the compiler asks for each file, also in a folder that is not there yet.
    const unbuilt = resolveWith({ fileExists, readFile: this.#host.readFile });
    return unbuilt && this.#workspace.sourceOf(unbuilt.resolvedFileName) ? unbuilt : built;
  }

  #atSource(resolved: ts.ResolvedModuleFull): ts.ResolvedModuleFull {
    const { source } = this.#workspace.sourceOf(resolved.resolvedFileName) ?? {};
    if (source === undefined) return resolved;
    const isExternalLibraryImport = resolved.isExternalLibraryImport ?? false;
    return { resolvedFileName: source, extension: path.extname(source), isExternalLibraryImport };
  }
}
