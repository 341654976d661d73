import type { Diagnostic } from "../../model/diagnostic.js";
import type { Location } from "../../model/location.js";
import { error } from "./problem.js";

export const unusableTsconfig = (at: Location | undefined, file: string, reason: string): Diagnostic =>
  error(
    "SM1001",
    at,
    `${file} cannot be used: ${reason}`,
    "Create or mend it (`sqlmap init` writes one), or name another under `tsconfig` in the sqlmap config.",
  );

export const syntaxError = (at: Location, reason: string): Diagnostic =>
  error("SM1002", at, `This file has a syntax error: ${reason}`, "Mend it, so that its declarations can be read.");

export const unresolvedType = (at: Location, owner: string, name: string): Diagnostic =>
  error(
    "SM1003",
    at,
    `${owner} uses the type ${name}, which cannot be resolved.`,
    "Import or declare it, or install the package that has it. `tsc` says more about why it is not found.",
  );
