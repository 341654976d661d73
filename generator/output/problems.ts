import path from "node:path";
import { shownPath } from "../files/paths.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { error, reasonOf, wholeFile } from "../model/problem.js";
import type { ConfiguredFile } from "../run/analysis.js";

export const badPrettierSettings = (thrown: unknown): Diagnostic =>
  error(
    "SM6009",
    undefined,
    `Output is formatted with the project's Prettier settings, which failed: ${reasonOf(thrown)}.`,
    "Mend the Prettier config, and install the plugins that it names.",
  );

export const foreignFile = (file: string, source: string): Diagnostic =>
  error(
    "SM6010",
    wholeFile(file),
    `The output of ${path.basename(source)} belongs here, but this file does not start with sqlmap's header.`,
    "sqlmap overwrites only its own files. Rename this one, or delete it if it is damaged output.",
  );

export const occupiedPlace = ({ file, key }: ConfiguredFile): Diagnostic =>
  error(
    "SM6030",
    wholeFile(file),
    `The config's \`${key}\` puts a generated file here, but this file does not start with sqlmap's header.`,
    `sqlmap overwrites only its own files. Give \`${key}\` a place of its own, or delete this file if it is damaged output.`,
  );

export const sharedPlace = ({ file, key }: ConfiguredFile, other: ConfiguredFile): Diagnostic =>
  error(
    "SM6040",
    undefined,
    `The config's \`${other.key}\` and \`${key}\` would both write ${shownPath(file)}.`,
    `Give \`${key}\` another path.`,
  );

export const relationLeftOut = (name: string, reason: string): Diagnostic => ({
  ...error(
    "SM6041",
    undefined,
    `The \`tables\` file has no type for ${name}, since selecting from it fails: ${reason}`,
    "Generate as a role that may use its schema, or add SM6041 to `allowWarnings`.",
  ),
  severity: "warning",
});

export const sharedOutput = (file: string, source: string, other: string): Diagnostic =>
  error(
    "SM6011",
    wholeFile(source),
    `${path.basename(source)} and ${path.basename(other)} would both write ${path.basename(file)}.`,
    "Rename one of them.",
  );

export const unwritable = (file: string, thrown: unknown): Diagnostic =>
  error(
    "SM6012",
    wholeFile(file),
    `This file could not be changed: ${reasonOf(thrown).replace(/, \w+ '.*$/, "")}.`,
    `Check that you may write to ${shownPath(path.dirname(file))}, and that its disk has room.`,
  );

const REGENERATE = "Run `sqlmap generate`, and commit the result.";

export const staleOutput = (file: string): Diagnostic =>
  error("SM6013", wholeFile(file), "This output is out of date.", REGENERATE);

export const missingOutput = (file: string): Diagnostic =>
  error("SM6014", wholeFile(file), "This output has not been generated.", REGENERATE);

export const orphanedOutput = (file: string): Diagnostic =>
  error(
    "SM6015",
    wholeFile(file),
    "This output is left over: its source is gone or declares no DAO or @Entity, or the config no longer asks for it.",
    REGENERATE,
  );
