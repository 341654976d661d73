import type { Diagnostic } from "../model/diagnostic.js";
import { error, wholeFile } from "../model/problem.js";

export const changedMeanwhile = (file: string): Diagnostic =>
  error(
    "SM6045",
    wholeFile(file),
    "This file changed while its types were being worked out, so no type was added.",
    "Run `sqlmap fix` again.",
  );
