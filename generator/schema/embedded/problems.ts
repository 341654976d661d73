import type { DiagnosticError } from "../../model/diagnostic.js";
import type { Location } from "../../model/location.js";
import { didYouMean } from "../../model/suggest.js";
import { invisibleAdvice, showInvisible } from "../../sql/invisible-characters.js";
import type { Refusal } from "../engine.js";
import { failure } from "../problem.js";
import type { Step } from "../script/step.js";
import { bundledExtensions } from "./extensions.js";

const useLiveDatabase = "set `database` in the config (or pass --database) to the URL of a server that has the schema.";

export function stepFailed(step: Step, refusal: Refusal, _plan?: { readonly steps: readonly Step[] }): DiagnosticError {
  const extension = /^extension "(.*)" is not available/.exec(refusal.message)?.[1];
  if (extension !== undefined) return missingExtension(extension, locate(step));
  const message = showInvisible(refusal.message);
  const advice = invisibleAdvice(refusal.message) ?? adviceFor(step);
  return failure(
    "SM5010",
    `The schema does not load: ${message}.${refusal.detail ? ` ${refusal.detail}` : ""}`,
    refusal.hint ? `${refusal.hint} ${advice}` : advice,
    locate(step, refusal.position),
  );
}

function adviceFor({ sql }: Step): string {
  return sql.includes("${")
    ? `sqlmap does not fill in placeholders such as \${name}. Write the value out, or ${useLiveDatabase}`
    : `Correct the statement. If it is right, and needs something that only your server has, ${useLiveDatabase}`;
}

export function missingExtension(name: string, location?: Location): DiagnosticError {
  const bundled = bundledExtensions();
  const remedy = bundled.has(name)
    ? `The schema does not name it in a plain CREATE EXTENSION, so add "${name}" to \`extensions\` in the config.`
    : `${didYouMean(name, bundled.keys())}To use an extension that is not bundled, ${useLiveDatabase}`;
  return failure("SM5011", `The embedded database does not have the extension "${name}".`, remedy, location);
}

export function embeddedStopped(reason: string): DiagnosticError {
  return failure(
    "SM5014",
    `The embedded database stopped: ${reason}.`,
    `Run sqlmap again. If it stops again, ${useLiveDatabase}`,
  );
}

/** The word at the server's position, which counts code points from 1; else the statement's first line. */
function locate({ sql, location }: Step, position?: number): Location | undefined {
  if (!location) return undefined;
  const isVerbatim = sql.length === location.end - location.start;
  const pointed = position !== undefined && isVerbatim;
  let offset = 0;
  for (let count = 1; pointed && count < position; count++) offset += (sql.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  const [marked] = (pointed ? /^(?:[\p{L}\p{N}_$".]+|.?)/u : /^.*/).exec(sql.slice(offset))!;
  const start = location.start + offset;
  return { file: location.file, start, end: Math.min(start + marked.length, location.end) };
}
