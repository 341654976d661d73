import type { ImportStyle } from "../model/declarations.js";
import { RUNTIME_MARK } from "../model/runtime-copy.js";
import { DIRECTIVES } from "../../templates/directives.js";

const TOP = `${RUNTIME_MARK} Do not edit; run \`sqlmap generate\`.
${DIRECTIVES.join("\n")}
// @ts-nocheck`;

const EXTENSIONS: Record<ImportStyle, string> = { js: ".js", ts: ".ts", bare: "" };

/** One file of the project's copy of the runtime. Prettier has no comment for a whole file, so each statement gets one. */
export function emitRuntimeFile(statements: readonly string[], style: ImportStyle): string {
  const spelt = statements.map((statement) => statement.replace(/( from "\.\/\w+)\.js";$/, `$1${EXTENSIONS[style]}";`));
  return `${TOP}\n\n${spelt.map((statement) => `// prettier-ignore\n${statement}\n`).join("")}`;
}
