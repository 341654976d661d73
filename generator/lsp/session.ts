import { isInside } from "../files/paths.js";
import type { ProjectOptions } from "../config/settings.js";
import { Runner } from "../pipeline/runner.js";
import type { FramedDiagnostic, Report } from "../report/report.js";
import { Watcher } from "../watch/watcher.js";
import { contextOf, type FileContext } from "./context.js";

export interface SessionListener {
  onReport(): void;
  /** Called when a session starts, which takes seconds. Gives what to call with each step, and with nothing at the end. */
  showProgress(): (activity?: string) => void;
}

/** One project that the editor has a file of. It is analysed as in watch mode, and nothing is written. */
export class Session {
  readonly #runner: Runner;
  readonly #watcher: Watcher;
  #report: Report | undefined;
  /** By code and file. A half-typed `@AllowWarning` is an error that hides the very warning, so they are kept. */
  readonly #warnings = new Map<string, FramedDiagnostic>();

  constructor(options: ProjectOptions, listener: SessionListener) {
    const onProgress = listener.showProgress();
    this.#runner = new Runner(options, { watch: true, inspect: true, onProgress });
    this.#watcher = new Watcher(this.#runner, (report) => {
      this.#report = report;
      for (const found of report.diagnostics)
        if (found.severity === "warning") this.#warnings.set(`${found.code} ${found.file}`, found);
      // The places of a run that an edit has overtaken would be off, and another run follows.
      if (this.#watcher.isSettled) listener.onReport();
    });
    void this.#watcher.started.then(() => onProgress());
  }

  get report(): Report | undefined {
    return this.#report;
  }

  dependsOn(file: string): boolean {
    return this.#runner.watchPaths.some((watched) => isInside(watched, file));
  }

  noticeEdit(): void {
    this.#watcher.noticeEdit();
  }

  /** Resolves when every edit so far has been analysed. */
  settled(): Promise<void> {
    return this.#watcher.settled();
  }

  /** From the last run, without waiting for the next. Nothing before the first, or if the config does not load. */
  contextNow(file: string): FileContext | undefined {
    const { insight } = this.#runner;
    const warnings = [...this.#warnings.values()].sort((a, b) => Number(b.file === file) - Number(a.file === file));
    return insight && { ...contextOf(file, insight, this.#watcher.isSettled), warnings };
  }

  async context(file: string): Promise<FileContext | undefined> {
    await this.settled();
    return this.contextNow(file);
  }

  close(): Promise<void> {
    return this.#watcher.close();
  }
}
