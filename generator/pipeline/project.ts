import { rmSync } from "node:fs";
import { scratchCopyOf } from "../cache/cache-file.js";
import { ProjectFiles } from "../config/project-files.js";
import type { Settings } from "../config/settings.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { occupiedPlaces, planChanges, staleOutputs } from "../output/changes.js";
import { Formatter } from "../output/formatter.js";
import { applyChanges } from "../output/write.js";
import { type Analysis, type ConfiguredFile, hasErrors } from "../run/analysis.js";
import type { Insight } from "../run/insight.js";
import { failed, type Outcome } from "../run/outcome.js";
import { diagnosticsOf, noDeclarations } from "../run/problems.js";
import type { Progress } from "../run/progress.js";
import type { Schema } from "../schema/schema.js";
import { applyConfig, failsRun } from "../warnings/suppress.js";
import type { Analyser } from "./analyser.js";
import { AnalysisCache } from "./analysis-cache.js";
import { CurrentSchema } from "./current-schema.js";
import { RuntimeCopy, runtimeFiles } from "./runtime-copy.js";
import { type Tables, TablesFile, withTables } from "./tables-file.js";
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
  readonly #toolchain: string;
  /** Even reading the cache marks its files as used, so a check works on a copy. */
  readonly #scratch: string | undefined;
  readonly #schema: CurrentSchema;
  readonly #cache: AnalysisCache;
  readonly #formatter: Formatter;
  readonly #configured: readonly ConfiguredFile[];
  readonly #tablesFile: TablesFile | undefined;
  /** Absent unless this run has described the schema's tables. */
  #tables: Tables | undefined;
  #analyser: Analyser | undefined;
  #storeAnalysis: (() => Promise<void>) | undefined;
  #folders: readonly string[] = [];
  #inputs: readonly string[] = [];

  constructor(settings: Settings, mode: RunMode) {
    this.#scratch = mode.check || mode.inspect ? scratchCopyOf(settings.schema.cacheDirectory) : undefined;
    const schema = { ...settings.schema, cacheDirectory: this.#scratch ?? settings.schema.cacheDirectory };
    this.#settings = { ...settings, schema };
    this.#mode = mode;
    const { tables } = settings.code;
    this.#configured = [...runtimeFiles(settings.code), ...(tables ? [{ key: "tables", file: tables }] : [])];
    this.#progress = mode.onProgress ?? (() => {});
    this.#toolchain = toolchainFingerprint(settings.source.root);
    this.#schema = new CurrentSchema(schema, mode.watch ?? false, mode.inspect ? LIVE_SCHEMA_MS : 0);
    this.#cache = new AnalysisCache(this.#settings);
    const formatter = (): Formatter => new Formatter(settings.source.root, schema.cacheDirectory, this.#toolchain);
    this.#formatter = formatter();
    this.#tablesFile = tables ? new TablesFile(tables, this.#cache.recordingSettings, formatter()) : undefined;
  }

  /** The files and folders that the last run depended on. */
  get watchPaths(): string[] {
    const { tsconfig, codecs } = this.#settings.source;
    return [
      ...this.#folders,
      tsconfig,
      ...codecs,
      ...this.#inputs,
      ...this.#configured.map(({ file }) => file),
      ...this.schemaPaths,
      ...this.#formatter.settingsFiles,
    ];
  }

  get schemaPaths(): readonly string[] {
    return this.#schema.watchPaths;
  }

  get insight(): Insight | undefined {
    const analyser = this.#analyser;
    const { code, schema } = this.#settings;
    return (
      analyser && { statementsOf: (file) => analyser.statementsOf(file), describer: this.#schema.last, code, schema }
    );
  }

  get allowedWarnings(): readonly string[] {
    return this.#settings.warnings.allowed;
  }

  async run(): Promise<Outcome> {
    const startedAt = Date.now();
    this.#storeAnalysis = this.#tables = undefined;
    const projectFiles = new ProjectFiles(
      this.#settings.source,
      this.#configured.map(({ file }) => file),
    );
    this.#folders = projectFiles.folders;
    const occupied = occupiedPlaces(this.#configured);
    if (occupied.length > 0) return failed(occupied);
    const analysis = await this.#analyse(projectFiles, startedAt);
    this.#inputs = analysis.inputs;
    if (this.#mode.inspect) this.#schema.last?.forgetOld();
    const { source, warnings: policy } = this.#settings;
    if (this.#mode.inspect || hasErrors(analysis.diagnostics))
      return this.#fail(applyConfig(analysis.diagnostics, policy), projectFiles);
    const emptiness = analysis.modules.length === 0 && !this.#tablesFile ? [noDeclarations(source)] : [];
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
    await Promise.all([this.#storeAnalysis?.(), this.#formatter.save(), this.#schema.save()]);
    this.#storeAnalysis = undefined;
  }

  async close(): Promise<void> {
    await this.#schema.close();
    if (this.#scratch) rmSync(this.#scratch, { recursive: true, force: true });
  }

  /** The types of tables depend on the schema alone, and after a migration they are needed to mend the declarations. */
  #fail(diagnostics: readonly Diagnostic[], projectFiles: ProjectFiles): Outcome {
    const output = this.#tables?.output;
    if (!output || this.#mode.check || this.#mode.inspect) return failed(diagnostics);
    try {
      const changes = { ...planChanges([output], projectFiles), orphans: [] };
      applyChanges(changes);
      return { ...failed(diagnostics), written: changes.writes.map(({ file }) => file) };
    } catch (thrown) {
      return failed([...diagnostics, ...diagnosticsOf(thrown)]);
    }
  }

  async #analyse(projectFiles: ProjectFiles, startedAt: number): Promise<Analysis> {
    let schema: Schema;
    try {
      schema = await this.#schema.get(this.#progress);
    } catch (thrown) {
      const analysis = await this.#compile(undefined, projectFiles, startedAt);
      return { ...analysis, diagnostics: [...diagnosticsOf(thrown), ...analysis.diagnostics] };
    }
    const analysis = await this.#recallOrCompile(schema, projectFiles, startedAt);
    return { ...analysis, diagnostics: [...schema.warnings, ...analysis.diagnostics] };
  }

  async #recallOrCompile(schema: Schema, projectFiles: ProjectFiles, startedAt: number): Promise<Analysis> {
    const key = schema.fingerprint && this.#cache.keyOf(projectFiles, [this.#toolchain, schema.fingerprint]);
    const recalled = key && !this.#analyser && !this.#mode.watch && (await this.#cache.recall(key, projectFiles));
    if (recalled) return recalled;
    schema.warmUp();
    const analysis = await this.#compile(schema, projectFiles, startedAt);
    if (key && !hasErrors(analysis.diagnostics)) {
      this.#storeAnalysis = () => this.#cache.store(key, projectFiles, analysis, () => this.#analyser!.isCurrent);
    }
    return analysis;
  }

  async #compile(schema: Schema | undefined, projectFiles: ProjectFiles, startedAt: number): Promise<Analysis> {
    try {
      if (!this.#analyser) this.#progress("Loading the project");
      // The compiler loads while the database starts.
      const [tables] = await Promise.all([schema && this.#tablesFile?.of(schema), import("./analyser.js")]);
      this.#tables = tables;
      // Without the types, each import of them would be one more error.
      if (this.#tablesFile && !tables && !this.#analyser) return { modules: [], diagnostics: [], inputs: this.#inputs };
      const overlay = new Map(tables && [[tables.module.file, tables.output?.text ?? tables.module.code]]);
      this.#analyser?.refresh(projectFiles.files, overlay);
      this.#analyser ??= await this.#startAnalyser(projectFiles, startedAt, overlay);
      const analysis = await this.#analyser.analyse(schema, projectFiles, startedAt, this.#progress);
      return tables ? withTables(analysis, tables) : analysis;
    } catch (thrown) {
      // The analyser may have stopped half way through a change, so the next run starts afresh.
      this.#analyser = undefined;
      return { modules: [], diagnostics: diagnosticsOf(thrown), inputs: this.#inputs };
    }
  }

  async #startAnalyser(
    projectFiles: ProjectFiles,
    startedAt: number,
    overlay: ReadonlyMap<string, string>,
  ): Promise<Analyser> {
    const { Analyser } = await import("./analyser.js");
    const { runtime } = this.#settings.code;
    const copy = runtime === undefined ? undefined : await RuntimeCopy.load(runtime);
    return new Analyser(
      this.#settings.source,
      this.#cache.recordingSettings,
      projectFiles.files,
      startedAt,
      overlay,
      copy,
    );
  }
}
