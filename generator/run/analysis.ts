import type { Diagnostic } from "../model/diagnostic.js";

/** The generated code and diagnostics of a project, before anything is formatted or compared with the disk. */
export interface Analysis {
  /** One for each source file that has output. */
  readonly modules: readonly CompiledModule[];
  /** One for each `ConfiguredFile`. */
  readonly configured?: readonly CompiledModule[];
  readonly diagnostics: readonly Diagnostic[];
  /** The files that it depends on, the schema and the config aside. */
  readonly inputs: readonly string[];
}

export interface CompiledModule {
  readonly source: string;
  /** Where the code goes, if not beside its source. A `ConfiguredFile` is its own source. */
  readonly file?: string;
  readonly code: string;
}

/** A file that a key of the config asks for. It is no source file's output, and has no name of sqlmap's own. */
export interface ConfiguredFile {
  readonly key: string;
  readonly file: string;
}

export const hasErrors = (diagnostics: readonly Pick<Diagnostic, "severity">[]): boolean =>
  diagnostics.some(({ severity }) => severity === "error");
