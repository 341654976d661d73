import type { ProjectFiles } from "../config/project-files.js";
import type { Settings } from "../config/settings.js";
import type { Output } from "../output/changes.js";
import type { Formatter } from "../output/formatter.js";
import { type Analysis, hasErrors } from "../run/analysis.js";
import type { Insight } from "../run/insight.js";
import { diagnosticsOf } from "../run/problems.js";
import type { Progress } from "../run/progress.js";
import type { Schema } from "../schema/schema.js";
import type { Analyser } from "./analyser.js";
import { AnalysisCache } from "./analysis-cache.js";
import type { CurrentSchema } from "./current-schema.js";
import { RuntimeCopy } from "./runtime-copy.js";
import { type Tables, TablesFile, withTables } from "./tables-file.js";

/** Gives each run its analysis: from the cache, or from an analyser that is kept from run to run. */
export class CurrentAnalysis {
  readonly #settings: Settings;
  readonly #schema: CurrentSchema;
  readonly #toolchain: string;
  readonly #isWatching: boolean;
  readonly #progress: Progress;
  readonly #cache: AnalysisCache;
  readonly #tablesFile: TablesFile | undefined;
  #tables: Tables | undefined;
  #analyser: Analyser | undefined;
  #storeAnalysis: (() => Promise<void>) | undefined;
  #inputs: readonly string[] = [];

  constructor(
    settings: Settings,
    schema: CurrentSchema,
    formatter: Formatter,
    toolchain: string,
    isWatching: boolean,
    progress: Progress,
  ) {
    this.#settings = settings;
    this.#schema = schema;
    this.#toolchain = toolchain;
    this.#isWatching = isWatching;
    this.#progress = progress;
    this.#cache = new AnalysisCache(settings);
    const { tables } = settings.code;
    this.#tablesFile = tables ? new TablesFile(tables, this.#cache.recordingSettings, formatter) : undefined;
  }

  /** The files that the last analysis depended on. */
  get inputs(): readonly string[] {
    return this.#inputs;
  }

  /** The `tables` file, if the last analysis was made afresh and had the schema. */
  get tablesOutput(): Output | undefined {
    return this.#tables?.output;
  }

  get insight(): Insight | undefined {
    const analyser = this.#analyser;
    const { code, schema } = this.#settings;
    return (
      analyser && { statementsOf: (file) => analyser.statementsOf(file), describer: this.#schema.last, code, schema }
    );
  }

  async get(projectFiles: ProjectFiles, startedAt: number): Promise<Analysis> {
    this.#storeAnalysis = this.#tables = undefined;
    const analysis = await this.#analyse(projectFiles, startedAt);
    this.#inputs = analysis.inputs;
    return analysis;
  }

  async save(): Promise<void> {
    await this.#storeAnalysis?.();
    this.#storeAnalysis = undefined;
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
    const recalled = key && !this.#analyser && !this.#isWatching && (await this.#cache.recall(key, projectFiles));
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
