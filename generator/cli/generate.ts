import type { ProjectOptions } from "../config/settings.js";
import { Runner } from "../pipeline/runner.js";
import { exitCodeOf } from "./exit-code.js";
import { type Format, Terminal } from "./terminal.js";

export interface GenerateFlags extends ProjectOptions {
  readonly watch?: boolean;
  readonly check?: boolean;
  readonly format: Format;
}

export async function generateCommand(flags: GenerateFlags): Promise<number> {
  const terminal = new Terminal(flags.format);
  const runner = new Runner(flags, { check: flags.check, watch: flags.watch, onProgress: terminal.progress });
  if (flags.watch) return watchUntilStopped(runner, terminal);
  const report = await runner.run();
  terminal.show(report);
  await runner.close();
  terminal.clearProgress();
  return exitCodeOf(report);
}

/** How long a run that is under way may take to end, once the user has asked to stop. */
const GRACE_MS = 2000;

async function watchUntilStopped(runner: Runner, terminal: Terminal): Promise<number> {
  const stopped = new Promise((stop) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, stop);
    // Nobody reads the output any more.
    process.stdout.on("error", stop);
  });
  const { Watcher } = await import("../watch/watcher.js");
  const watcher = new Watcher(runner, (report) => {
    terminal.show(report, (line) => `[${new Date().toTimeString().slice(0, 8)}] ${line} Watching for changes.`);
  });
  await stopped;
  await Promise.race([watcher.close(), new Promise((late) => setTimeout(late, GRACE_MS))]);
  terminal.clearProgress();
  return 0;
}
