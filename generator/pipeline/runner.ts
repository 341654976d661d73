import { existsSync } from "node:fs";
import path from "node:path";
import { Stamps } from "../cache/stamps.js";
import { CONFIG_NAMES, findRoot } from "../config/locate.js";
import { loadSettings, type ProjectOptions } from "../config/settings.js";
import { type Report, reportOf } from "../report/report.js";
import type { Insight } from "../run/insight.js";
import { failed } from "../run/outcome.js";
import { diagnosticsOf } from "../run/problems.js";
import { Project, type RunMode } from "./project.js";

/**
 * Runs the pipeline over one project, any number of times, one run at a time. It reloads the config when that changes,
 * and never rejects.
 */
export class Runner {
  readonly root: string;
  readonly #options: ProjectOptions;
  readonly #mode: RunMode;
  readonly #configStamps = new Stamps();
  #project: Project | undefined;
  #running = false;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(options: ProjectOptions, mode: RunMode = {}) {
    const cwd = path.resolve(options.cwd ?? "");
    this.#options = { ...options, cwd };
    // The database may still be starting when a run has ended.
    this.#mode = { ...mode, onProgress: (activity) => this.#running && mode.onProgress?.(activity) };
    this.root = findRoot(cwd, options.config);
    const names = options.config === undefined ? CONFIG_NAMES : [path.basename(options.config)];
    this.#configStamps.follow([...names, "tsconfig.json"].map((name) => path.join(this.root, name)));
  }

  /** The files and folders that the last run depended on, installed packages aside. They need not exist. */
  get watchPaths(): string[] {
    const paths = new Set([this.root, ...this.#configStamps.files, ...(this.#project?.watchPaths ?? [])]);
    const isInstalled = (file: string): boolean =>
      file.includes("node_modules") && path.relative(this.root, file).includes("node_modules");
    // The compiler looks for a package.json in every folder up to the root of the disk.
    return [...paths].filter((file) => !isInstalled(file) && (!file.endsWith("package.json") || existsSync(file)));
  }

  get schemaPaths(): readonly string[] {
    return this.#project?.schemaPaths ?? [];
  }

  /** Nothing before the first run, or while the config does not load. */
  get insight(): Insight | undefined {
    return this.#project?.insight;
  }

  /** The codes that the config allows; none until it has been loaded. */
  get allowedWarnings(): readonly string[] {
    return this.#project?.allowedWarnings ?? [];
  }

  run(): Promise<Report> {
    return this.#enqueue(async () => {
      this.#running = true;
      const outcome = await this.#currentProject()
        .then((project) => project.run())
        .catch((thrown: unknown) => failed(diagnosticsOf(thrown)));
      this.#running = false;
      return reportOf(
        outcome,
        this.#configStamps.files.filter((file) => path.basename(file) !== "tsconfig.json"),
      );
    });
  }

  saveCaches(): Promise<void> {
    return this.#enqueue(async () => this.#project?.saveCaches());
  }

  close(): Promise<void> {
    return this.#enqueue(() => this.#closeProject());
  }

  async #currentProject(): Promise<Project> {
    if (this.#configStamps.takeChanges().length > 0) await this.#closeProject();
    if (this.#project) return this.#project;
    const startedAt = Date.now();
    const settings = await loadSettings(this.#options, (file) => this.#configStamps.follow([file], startedAt));
    return (this.#project = new Project(settings, this.#mode));
  }

  async #closeProject(): Promise<void> {
    const project = this.#project;
    this.#project = undefined;
    await project?.saveCaches().finally(() => project.close());
  }

  #enqueue<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }
}

export async function runOnce(options: ProjectOptions, mode: RunMode = {}): Promise<Report> {
  const runner = new Runner(options, mode);
  return runner.run().finally(() => runner.close());
}
