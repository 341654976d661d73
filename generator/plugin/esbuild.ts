import type { Location, PartialMessage, Plugin, PluginBuild } from "esbuild";
import { createEsbuildPlugin } from "unplugin";
import type { ProjectOptions } from "../config/settings.js";
import { pathFrom } from "../files/paths.js";
import { Runner } from "../pipeline/runner.js";
import type { FramedDiagnostic } from "../report/report.js";
import { howToAllow } from "../warnings/problems.js";
import { failsRun } from "../warnings/suppress.js";
import { watchListOf } from "./watch-list.js";

const OWN_REQUEST = Symbol("sqlmap");

/** Generates before each build and rebuild. An error fails the build, as does a warning under `strict`. */
export default function sqlmap(options: ProjectOptions = {}): Plugin {
  return createEsbuildPlugin(() => ({ name: "sqlmap", esbuild: { setup: (build) => setUp(build, options) } }))();
}

function setUp(build: PluginBuild, options: ProjectOptions): void {
  const workingFolder = build.initialOptions.absWorkingDir ?? process.cwd();
  const runner = new Runner({ ...options, cwd: options.cwd ?? workingFolder });
  let watchList = watchListOf(runner);
  build.onStart(async () => {
    const { diagnostics, failedStrictly = false } = await runner.run();
    watchList = watchListOf(runner);
    await runner.saveCaches();
    const messages = (failing: boolean): PartialMessage[] =>
      diagnostics
        .filter((diagnostic) => failsRun(diagnostic, failedStrictly) === failing)
        .map((diagnostic) => messageOf(diagnostic, workingFolder));
    return { errors: messages(true), warnings: messages(false) };
  });
  // Files to watch can only be named along with a resolved import, so those of the output are resolved here.
  build.onResolve({ filter: /\.sqlmap(\.[cm]?[jt]s)?$/ }, async ({ path, pluginData, ...request }) => {
    if (pluginData === OWN_REQUEST) return undefined;
    const resolved = await build.resolve(path, { ...request, pluginData: OWN_REQUEST });
    return { ...resolved, watchFiles: watchList.files, watchDirs: watchList.folders };
  });
  build.onDispose(() => void runner.close());
}

function messageOf(diagnostic: FramedDiagnostic, cwd: string): PartialMessage {
  const { code, message, remedy } = diagnostic;
  const notes = [remedy, ...howToAllow(diagnostic)].map((text) => ({ text }));
  return { text: `${code}: ${message}`, location: locationOf(diagnostic, cwd), notes };
}

/** esbuild draws the frame itself, and counts columns in bytes, from 0. */
function locationOf(diagnostic: FramedDiagnostic, cwd: string): Partial<Location> | null {
  const { file, line, column, endLine, endColumn, lineText = "" } = diagnostic;
  if (file === null) return null;
  const bytesBefore = (place: number): number => Buffer.byteLength(lineText.padEnd(place).slice(0, place - 1));
  const start = bytesBefore(column!);
  const end = endLine === line ? bytesBefore(endColumn!) : start;
  return { file: pathFrom(cwd, file), line: line!, column: start, length: end - start, lineText };
}
