import { createUnplugin, type UnpluginOptions } from "unplugin";
import type { Plugin, ResolvedConfig, ViteDevServer } from "vite";
import type { ProjectOptions } from "../config/settings.js";
import { Runner } from "../pipeline/runner.js";
import { prettyDiagnostics } from "../report/pretty.js";
import type { Report } from "../report/report.js";
import { Watcher } from "../watch/watcher.js";
import { watchListOf } from "./watch-list.js";

/** Generates before a build, where an error fails it, and keeps the output up to date while the dev server runs. */
export default function sqlmap(options: ProjectOptions = {}): Plugin {
  return createUnplugin<undefined, false>(() => hooks(options)).vite();
}

function hooks(options: ProjectOptions): UnpluginOptions {
  let config: ResolvedConfig;
  let runner: Runner;
  let watcher: Watcher | undefined;
  return {
    name: "sqlmap",
    enforce: "pre",
    async buildStart() {
      if (watcher) return;
      const report = await runner.run();
      if (config.build.watch) for (const file of Object.values(watchListOf(runner)).flat()) this.addWatchFile(file);
      else await runner.close();
      // Vite prints an error's stack, which would say nothing here.
      if (!report.ok) throw Object.assign(new Error(`\n${textOf(report)}`), { stack: "" });
      if (report.diagnostics.length > 0) config.logger.warn(textOf(report));
    },
    vite: {
      configResolved(resolved) {
        config = resolved;
        runner = new Runner({ ...options, cwd: options.cwd ?? config.root }, { watch: servesChanges(config) });
      },
      async configureServer(server) {
        if (!servesChanges(config)) return;
        watcher = new Watcher(runner, reporterFor(server));
        await watcher.started;
      },
      closeBundle: () => watcher?.close(),
      closeWatcher: () => runner.close(),
    },
  };
}

/** `vitest run` starts a dev server too, with its watcher off. */
const servesChanges = (config: ResolvedConfig): boolean => config.command === "serve" && config.server.watch !== null;

const textOf = (report: Report): string => prettyDiagnostics(report.diagnostics, { cwd: process.cwd() }).trimEnd();

function reporterFor({ config, ws }: ViteDevServer): (report: Report) => void {
  let showsError = false;
  return (report) => {
    if (report.diagnostics.length > 0) config.logger[report.ok ? "warn" : "error"](textOf(report));
    if (!report.ok) ws.send({ type: "error", err: { plugin: "sqlmap", message: textOf(report), stack: "" } });
    // The mended file may give the same output as before, and then nothing else takes the overlay away.
    else if (showsError) ws.send({ type: "full-reload" });
    showsError = !report.ok;
  };
}
