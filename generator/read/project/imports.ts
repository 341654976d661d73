import { ts } from "ts-morph";
import { isGenerated, isTypeScript } from "./paths.js";
import type { Sources } from "./sources.js";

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
  readonly #options: ts.CompilerOptions;
  readonly #host: ts.ModuleResolutionHost;
  readonly cache: ts.ModuleResolutionCache;

  constructor(options: ts.CompilerOptions, sources: Sources) {
    this.#options = options;
    this.#host = { ...ts.sys, fileExists: (file) => sources.exists(file), readFile: (file) => sources.text(file) };
    this.cache = ts.createModuleResolutionCache(ts.sys.getCurrentDirectory(), (file) => file, options);
  }

  /** A file's imports, by specifier. */
  of(file: ts.SourceFile): ReadonlyMap<string, Import> {
    return this.#imports.get(file) ?? new Map();
  }

  resolve(literal: ts.StringLiteralLike, file: ts.SourceFile): ts.ResolvedModuleWithFailedLookupLocations {
    const mode = ts.getModeForUsageLocation(file, literal, this.#options);
    const result = ts.resolveModuleName(
      literal.text,
      file.fileName,
      this.#options,
      this.#host,
      this.cache,
      undefined,
      mode,
    );
    const resolved = result.resolvedModule;
    const imports = this.#imports.get(file) ?? new Map<string, Import>();
    this.#imports.set(file, imports);
    imports.set(literal.text, {
      ...(resolved && { target: resolved.resolvedFileName }),
      isPackage: resolved?.isExternalLibraryImport === true && !ts.isExternalModuleNameRelative(literal.text),
      awaited: resolved ? [] : this.#lookedFor(literal.text, file, mode),
    });
    return result;
  }

  #lookedFor(specifier: string, file: ts.SourceFile, mode: ts.ResolutionMode): string[] {
    if (isGenerated(specifier) || file.isDeclarationFile) return [];
    const tried: string[] = [];
    const fileExists = (name: string): boolean => {
      tried.push(name);
      return this.#host.fileExists(name);
    };
    ts.resolveModuleName(
      specifier,
      file.fileName,
      this.#options,
      { fileExists, readFile: this.#host.readFile },
      undefined,
      undefined,
      mode,
    );
    return tried.filter((name) => isTypeScript(name) && !name.includes("/node_modules/"));
  }
}
