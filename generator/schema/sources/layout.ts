import type { Diagnostic } from "../../model/diagnostic.js";

/** SQL files in the order in which they apply. */
export interface Arrangement {
  readonly files: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** Arranges the SQL files found below a folder as one migration tool would; gives nothing if they are not its. */
export type Layout = (files: readonly string[], folder: string) => Arrangement | undefined;
