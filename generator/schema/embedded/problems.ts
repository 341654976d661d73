import type { Diagnostic, DiagnosticError } from "../../model/diagnostic.js";
import type { Location } from "../../model/location.js";
import { didYouMean } from "../../model/suggest.js";
import { invisibleAdvice, showInvisible } from "../../sql/invisible-characters.js";
import type { Refusal } from "../engine.js";
import { failure, warning } from "../problem.js";
import { sourceOffset, type Step } from "../script/step.js";
import { likelyCause } from "./causes.js";
import { extensionScripts } from "./extension-stubs.js";
import { bundledExtensions, missingExtensionsIn } from "./extensions.js";
import type { ImpliedExtension } from "./implied-extensions.js";
import { useLiveDatabase } from "./passed-over.js";

export function stepFailed(step: Step, refusal: Refusal, plan?: { readonly steps: readonly Step[] }): DiagnosticError {
  const extension = /^extension "(.*)" is not available/.exec(refusal.message)?.[1];
  if (extension !== undefined) return missingExtension(extension, locate(step));
  const message = showInvisible(refusal.message);
  const advice = invisibleAdvice(refusal.message) ?? likelyCause(step, refusal, plan?.steps ?? []);
  return failure(
    "SM5010",
    `The schema does not load: ${message}.${refusal.detail ? ` ${refusal.detail}` : ""}`,
    refusal.hint ? `${refusal.hint} ${advice}` : advice,
    locate(step, refusal.position),
  );
}

function missingExtension(name: string, location?: Location): DiagnosticError {
  const remedy = bundledExtensions().has(name)
    ? `The schema does not name it in a plain CREATE EXTENSION, so add "${name}" to \`extensions\` in the config.`
    : `To use an extension that is not bundled, ${useLiveDatabase}`;
  return failure("SM5011", `The embedded database does not have the extension "${name}".`, remedy, location);
}

/** One warning for all the extensions that get stubs, or none. */
export function stubbedExtensions(steps: readonly Step[]): Diagnostic[] {
  const missing = missingExtensionsIn(steps);
  const [first] = missing.values();
  if (!first) return [];
  const names = [...missing.keys()];
  const guesses = names
    .filter((name) => !extensionScripts.has(name))
    .map((name) => didYouMean(name, bundledExtensions().keys()))
    .join("");
  const [noun, its] = names.length > 1 ? ["extensions", "Their"] : ["extension", "Its"];
  const message = `The embedded database lacks the ${noun} ${names.map((name) => `"${name}"`).join(", ")}. ${its} types are read and bound as strings, and the indexes, checks, views and calls that need more are passed over.`;
  const remedy = `${guesses}Tables keep all their columns. If a DAO needs more, ${useLiveDatabase}`;
  return [warning("SM5060", message, remedy, locate(first))];
}

export function extensionNotCreated({ extension, name, step }: ImpliedExtension): Diagnostic {
  return warning(
    "SM5061",
    `The schema uses ${name}, but no file creates the extension "${extension}". It is taken to be installed on your server.`,
    `If it is, add "${extension}" to \`extensions\` in the config. If not, create it in a migration.`,
    locate(step),
  );
}

export function embeddedStopped(reason: string): DiagnosticError {
  return failure(
    "SM5014",
    `The embedded database stopped: ${reason}.`,
    `Run sqlmap again. If it stops again, ${useLiveDatabase}`,
  );
}

/** The word at the server's position, which counts code points from 1; else the statement's first line. */
function locate(step: Step, position?: number): Location | undefined {
  const { sql, location } = step;
  if (!location) return undefined;
  const isMapped = sourceOffset(step, sql.length) === location.end - location.start;
  const pointed = position !== undefined && isMapped;
  let offset = 0;
  for (let count = 1; pointed && count < position; count++) offset += (sql.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  const [marked] = (pointed ? /^(?:[\p{L}\p{N}_$".]+|.?)/u : /^.*/).exec(sql.slice(offset))!;
  const inFile = (at: number): number => Math.min(location.start + sourceOffset(step, at), location.end);
  return { file: location.file, start: inFile(offset), end: inFile(offset + marked.length) };
}
