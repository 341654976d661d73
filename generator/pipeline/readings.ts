import type { Diagnostic } from "../model/diagnostic.js";
import type { FileReading } from "../read/reader.js";

/** All that a run takes from the TypeScript compiler. It is plain data, and does not depend on the schema. */
export interface Readings {
  readonly files: readonly Reading[];
  /** Those that belong to no one file's reading. */
  readonly diagnostics: readonly Diagnostic[];
  /** The files that it depends on, the config aside. */
  readonly inputs: readonly string[];
}

export type Reading = Omit<FileReading, "dependencies">;

export const diagnosticsIn = ({ files, diagnostics }: Readings): Diagnostic[] => [
  ...diagnostics,
  ...files.flatMap((reading) => reading.diagnostics),
];
