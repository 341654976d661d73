import type { Diagnostic } from "../model/diagnostic.js";

/** The generated code and diagnostics of a project, before anything is formatted or compared with the disk. */
export interface Analysis {
  /** One for each source file that has output. */
  readonly modules: readonly CompiledModule[];
  readonly diagnostics: readonly Diagnostic[];
  /** The files that it depends on, the schema and the config aside. */
  readonly inputs: readonly string[];
}

export interface CompiledModule {
  readonly source: string;
  readonly code: string;
}

export const hasErrors = (diagnostics: readonly Pick<Diagnostic, "severity">[]): boolean =>
  diagnostics.some(({ severity }) => severity === "error");
