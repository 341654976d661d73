import { rmSync } from "node:fs";
import { scratchCopyOf } from "../cache/cache-file.js";
import { ProjectFiles } from "../config/project-files.js";
import type { Settings } from "../config/settings.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { occupiedPlaces, planChanges, staleOutputs } from "../output/changes.js";
import { Formatter } from "../output/formatter.js";
import { applyChanges } from "../output/write.js";
import { type ConfiguredFile, hasErrors } from "../run/analysis.js";
import type { Insight } from "../run/insight.js";
import { failed, type Outcome } from "../run/outcome.js";
import { diagnosticsOf, noDeclarations } from "../run/problems.js";
import type { Progress } from "../run/progress.js";
import { applyConfig, failsRun } from "../warnings/suppress.js";
import { CurrentAnalysis } from "./current-analysis.js";
import { CurrentSchema } from "./current-schema.js";
import { runtimeFiles } from "./runtime-copy.js";
import { toolchainFingerprint } from "./toolchain.js";

/** An editor runs after each keystroke, which is too often to ask a live database everything again. */
const LIVE_SCHEMA_MS = 30_000;

export interface RunMode {
  /** Compare the output with the disk, and write nothing. */
  readonly check?: boolean | undefined;
  /** More runs will follow, so the compiler is loaded even if the cache has the answer. */
  readonly watch?: boolean | undefined;
  /** Only find the diagnostics, for an editor: nothing is formatted, compared or written. */
  readonly inspect?: boolean | undefined;
  readonly onProgress?: Progress | undefined;
}

/** The pipeline for one config: read, describe, compile, format, write. Each run redoes only what has changed. */
export class Project {
  readonly #settings: Settings;
  readonly #mode: RunMode;
  readonly #progress: Progress;
  /** Even reading the cache marks its files as used, so a check works on a copy. */
  readonly #scratch: string | undefined;
  readonly #schema: CurrentSchema;
  readonly #analysis: CurrentAnalysis;
  readonly #formatter: Formatter;
  readonly #configured: readonly ConfiguredFile[];
  #folders: readonly string[] = [];

  constructor(settings: Settings, mode: RunMode) {
    this.#scratch = mode.check || mode.inspect ? scratchCopyOf(settings.schema.cacheDirectory) : undefined;
    const schema = { ...settings.schema, cacheDirectory: this.#scratch ?? settings.schema.cacheDirectory };
    this.#settings = { ...settings, schema };
    this.#mode = mode;
    const { tables } = settings.code;
    this.#configured = [...runtimeFiles(settings.code), ...(tables ? [{ key: "tables", file: tables }] : [])];
    this.#progress = mode.onProgress ?? (() => {});
    const toolchain = toolchainFingerprint(settings.source.root);
    this.#schema = new CurrentSchema(schema, mode.watch ?? false, mode.inspect ? LIVE_SCHEMA_MS : 0);
    this.#formatter = new Formatter(settings.source.root, schema.cacheDirectory, toolchain);
    this.#analysis = new CurrentAnalysis(
      this.#settings,
      this.#schema,
      this.#formatter,
      toolchain,
      mode.watch ?? false,
      this.#progress,
    );
  }

  /** The files and folders that the last run depended on. */
  get watchPaths(): string[] {
    const { tsconfig, codecs } = this.#settings.source;
    return [
      ...this.#folders,
      tsconfig,
      ...codecs,
      ...this.#analysis.inputs,
      ...this.#configured.map(({ file }) => file),
      ...this.schemaPaths,
      ...this.#formatter.settingsFiles,
    ];
  }

  get schemaPaths(): readonly string[] {
    return this.#schema.watchPaths;
  }

  get insight(): Insight | undefined {
    return this.#analysis.insight;
  }

  get allowedWarnings(): readonly string[] {
    return this.#settings.warnings.allowed;
  }

  async run(): Promise<Outcome> {
    const startedAt = Date.now();
    const projectFiles = new ProjectFiles(
      this.#settings.source,
      this.#configured.map(({ file }) => file),
    );
    this.#folders = projectFiles.folders;
    const occupied = occupiedPlaces(this.#configured);
    if (occupied.length > 0) return failed(occupied);
    const analysis = await this.#analysis.get(projectFiles, startedAt);
    if (this.#mode.inspect) this.#schema.last?.forgetOld();
    const { source, warnings: policy } = this.#settings;
    if (this.#mode.inspect || hasErrors(analysis.diagnostics))
      return this.#fail(applyConfig(analysis.diagnostics, policy), projectFiles);
    const emptiness = analysis.modules.length === 0 && !this.#settings.code.tables ? [noDeclarations(source)] : [];
    const warnings = applyConfig([...analysis.diagnostics, ...emptiness], policy);
    if (warnings.some((warning) => failsRun(warning, policy.strict)))
      return { ...this.#fail(warnings, projectFiles), failedStrictly: true };
    try {
      const modules = [...analysis.modules, ...(analysis.configured ?? [])];
      const changes = planChanges(await this.#formatter.formatAll(modules, this.#progress), projectFiles);
      const unchanged = changes.unchanged;
      if (this.#mode.check) return { ...failed([...warnings, ...staleOutputs(changes)]), unchanged };
      applyChanges(changes);
      const written = changes.writes.map(({ file }) => file);
      return { diagnostics: warnings, written, removed: changes.orphans, unchanged };
    } catch (thrown) {
      return failed([...warnings, ...diagnosticsOf(thrown)]);
    }
  }

  async saveCaches(): Promise<void> {
    if (this.#mode.check || this.#mode.inspect) return;
    await Promise.all([this.#analysis.save(), this.#formatter.save(), this.#schema.save()]);
  }

  async close(): Promise<void> {
    await this.#schema.close();
    if (this.#scratch) rmSync(this.#scratch, { recursive: true, force: true });
  }

  /** The types of tables depend on the schema alone, and after a migration they are needed to mend the declarations. */
  #fail(diagnostics: readonly Diagnostic[], projectFiles: ProjectFiles): Outcome {
    const output = this.#analysis.tablesOutput;
    if (!output || this.#mode.check || this.#mode.inspect) return failed(diagnostics);
    try {
      const changes = { ...planChanges([output], projectFiles), orphans: [] };
      applyChanges(changes);
      return { ...failed(diagnostics), written: changes.writes.map(({ file }) => file) };
    } catch (thrown) {
      return failed([...diagnostics, ...diagnosticsOf(thrown)]);
    }
  }
}
