import type { PartialMessage, Plugin, PluginBuild } from "esbuild";
import { createEsbuildPlugin } from "unplugin";
import type { ProjectOptions } from "../config/settings.js";
import { Session } from "../pipeline/session.js";
import { pathFrom } from "../report/pretty.js";
import type { FramedDiagnostic } from "../report/report.js";
import { watchListOf } from "./watch-list.js";

/** Generates before each build and rebuild. An error fails the build. */
export default function sqlmap(options: ProjectOptions = {}): Plugin {
  return createEsbuildPlugin(() => ({ name: "sqlmap", esbuild: { setup: (build) => setUp(build, options) } }))();
}

function setUp(build: PluginBuild, options: ProjectOptions): void {
  const workingFolder = build.initialOptions.absWorkingDir ?? process.cwd();
  const session = new Session({ ...options, cwd: options.cwd ?? workingFolder });
  let watchList: ReturnType<typeof watchListOf> | undefined;
  build.onStart(async () => {
    const { diagnostics } = await session.run();
    watchList = watchListOf(session);
    // An application may end without disposing of its build.
    await session.saveCaches();
    const messages = (wanted: string): PartialMessage[] =>
      diagnostics
        .filter(({ severity }) => severity === wanted)
        .map((diagnostic) => messageOf(diagnostic, workingFolder));
    return { errors: messages("error"), warnings: messages("warning") };
  });
  // Only this hook and onLoad can name files to watch. With no path in its answer, esbuild resolves as usual.
  build.onResolve({ filter: /\.sqlmap(\.[cm]?[jt]s)?$/ }, () => ({
    watchFiles: watchList?.files ?? [],
    watchDirs: watchList?.folders ?? [],
  }));
  build.onDispose(() => void session.close());
}

function messageOf(
  { code, message, remedy, file, line, column, frame }: FramedDiagnostic,
  cwd: string,
): PartialMessage {
  return {
    text: `${code}: ${message}`,
    location: file === null ? null : { file: pathFrom(cwd, file), line: line!, column: column! - 1 },
    notes: [...(frame ? [{ text: frame }] : []), { text: remedy }],
  };
}
