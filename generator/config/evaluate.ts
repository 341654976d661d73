import path from "node:path";
import type { ModuleCache } from "jiti";
import { parse, type ParseError } from "jsonc-parser";
import { readText } from "../files/text.js";
import { DiagnosticError } from "../model/diagnostic.js";
import type { Location } from "../model/location.js";
import { reasonOf, wholeFile } from "../model/problem.js";
import { defineConfig } from "./define.js";
import { unloadableConfig } from "./problems.js";

/** What a config file exports. `onImport` is called with each file that it loaded, also when it fails. */
export async function evaluateConfig(file: string, onImport: (file: string) => void): Promise<unknown> {
  const modules: ModuleCache = {};
  try {
    return file.endsWith(".json") ? parseJson(file) : await runModule(file, modules);
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) throw thrown;
    const remedy = "Mend the config file or what it imports. sqlmap runs it as a module, and takes its default export.";
    throw new DiagnosticError([unloadableConfig(placeOf(thrown, file), reasonOf(thrown), remedy)]);
  } finally {
    for (const imported of Object.keys(modules)) onImport(path.resolve(imported));
  }
}

/** As in a tsconfig, comments and trailing commas are allowed. */
function parseJson(file: string): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(readText(file), errors, { allowTrailingComma: true });
  if (errors.length === 0) return value;
  const { offset } = errors[0]!;
  const remedy = "Put keys and strings in double quotes, and a comma between entries.";
  throw new DiagnosticError([unloadableConfig({ file, start: offset, end: offset }, "it is not valid JSON", remedy)]);
}

async function runModule(file: string, cache: ModuleCache): Promise<unknown> {
  const { createJiti } = await import("jiti");
  const virtualModules = { "sqlmap/config": { defineConfig } };
  const jiti = createJiti(file, { fsCache: false, moduleCache: false, interopDefault: true, virtualModules });
  const run = async (async: boolean): Promise<unknown> =>
    jiti.evalModule(readText(file), { filename: file, cache, async, forceTranspile: true });
  // Run asynchronously, jiti leaves imported JavaScript modules to Node, which never reloads them.
  const loaded = await run(false).catch((thrown: unknown) => {
    const needsAwait = thrown instanceof SyntaxError || /\bawait\b/.test(reasonOf(thrown));
    if (!needsAwait) throw thrown;
    for (const name of Object.keys(cache)) delete cache[name];
    return run(true);
  });
  const exports = cache[file]?.exports ?? loaded;
  return exports?.__esModule ? exports.default : exports;
}

/** A syntax error names its place in its message, and any other error in its stack. */
function placeOf(thrown: unknown, file: string): Location {
  const trace = thrown instanceof Error ? `${thrown.message}\n${thrown.stack}` : "";
  const line = Number(/^\d+/.exec(trace.split(`${file}:`)[1] ?? "")?.[0]);
  if (!line) return wholeFile(file);
  const start = readText(file)
    .split("\n")
    .slice(0, line - 1)
    .reduce((length, text) => length + text.length + 1, 0);
  return { file, start, end: start };
}
