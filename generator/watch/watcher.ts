import { Stamps } from "../cache/stamps.js";
import { isOutputName } from "../config/project-files.js";
import { isDeclarationFile } from "../files/paths.js";
import { reasonOf } from "../model/problem.js";
import type { Runner } from "../pipeline/runner.js";
import { type Report, reportOf } from "../report/report.js";
import { failed } from "../run/outcome.js";
import { unwatchable } from "../run/problems.js";
import { FileEvents } from "./file-events.js";

/** Long enough for the steps of one save to count as one change. */
const SETTLE_MS = 15;
/** The caches are written in a pause, so that they never delay the output. */
const IDLE_MS = 3000;

/**
 * Starts a run now, and again after each change. File events only trigger it: the runner finds out what has changed.
 */
export class Watcher {
  /** Settles when the first run has been reported. */
  readonly started: Promise<void>;
  readonly #runner: Runner;
  readonly #onReport: (report: Report) => void;
  readonly #events = new FileEvents(
    (file) => this.#noticed(file),
    (thrown) => this.#cannotWatch(thrown),
  );
  #ownWrites = new Stamps();
  #work: Promise<void>;
  #timer: NodeJS.Timeout | undefined;
  #queued = false;
  #isDue = true;
  #isRunning = false;
  #mustReport = true;
  #lastDiagnostics = "";
  #warned = false;
  #closed = false;

  constructor(runner: Runner, onReport: (report: Report) => void) {
    this.#runner = runner;
    this.#onReport = onReport;
    this.started = this.#work = this.#events.watch(runner.watchPaths).then(() => this.#run());
  }

  /** The last run has seen every change that has been noticed. */
  get isSettled(): boolean {
    return !this.#isDue && !this.#isRunning;
  }

  /** For a change that no file event tells of: an editor's unsaved text. */
  noticeEdit(): void {
    this.#mustReport = this.#isDue = true;
    this.#after(SETTLE_MS, () => this.#isDue && this.#enqueue());
  }

  async settled(): Promise<void> {
    while (!this.isSettled && !this.#closed) {
      if (this.#isDue) this.#enqueue();
      await this.#work;
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    await this.#work;
    await Promise.all([this.#events.close(), this.#runner.close()]);
  }

  #noticed(file: string): void {
    if (this.#ownWrites.isUnchanged(file)) return;
    // A save gets a report even if it changes nothing. What tools write gets one only if it does.
    this.#mustReport ||= !isOutputName(file) && !isDeclarationFile(file);
    this.#after(SETTLE_MS, () => this.#enqueue());
  }

  #enqueue(): void {
    if (this.#queued) return;
    this.#queued = true;
    this.#work = this.#work.then(() => this.#run());
  }

  async #run(): Promise<void> {
    if (this.#closed) return;
    const mustReport = this.#mustReport;
    this.#queued = this.#mustReport = this.#isDue = false;
    this.#isRunning = true;
    const report = await this.#runner.run();
    const touched = [...report.written, ...report.removed];
    this.#ownWrites = new Stamps();
    this.#ownWrites.follow(touched);
    if (await this.#events.watch(this.#runner.watchPaths)) this.#enqueue();
    this.#isRunning = false;
    const diagnostics = JSON.stringify(report.diagnostics);
    if (mustReport || touched.length > 0 || diagnostics !== this.#lastDiagnostics) this.#onReport(report);
    this.#lastDiagnostics = diagnostics;
    if (!this.#timer) this.#after(IDLE_MS, () => void this.#runner.saveCaches());
  }

  #after(delay: number, action: () => void): void {
    clearTimeout(this.#timer);
    if (this.#closed) return;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      action();
    }, delay);
  }

  #cannotWatch(thrown: unknown): void {
    if (this.#warned) return;
    this.#warned = true;
    const warning = unwatchable(reasonOf(thrown));
    // The first run loads the config, which may allow the warning.
    void this.started.then(() => {
      if (!this.#runner.allowedWarnings.includes(warning.code)) this.#onReport(reportOf(failed([warning])));
    });
  }
}
