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
import { Contents } from "./contents.js";
import type { CurrentSchema } from "./current-schema.js";
import type { ProjectReader } from "./project-reader.js";
import { diagnosticsIn, type Readings } from "./readings.js";
import { ReadingsCache } from "./readings-cache.js";
import { RuntimeCopy } from "./runtime-copy.js";
import { type Tables, TablesFile, withTables } from "./tables-file.js";

interface Run {
  readonly projectFiles: ProjectFiles;
  readonly startedAt: number;
  readonly contents: Contents;
  /** They put what the run has found in the cache. */
  readonly stores: (() => Promise<void>)[];
}

/** Gives each run its analysis: from the cache, or from a reader and an analyser that are kept from run to run. */
export class CurrentAnalysis {
  readonly #settings: Settings;
  readonly #schema: CurrentSchema;
  readonly #toolchain: string;
  readonly #isWatching: boolean;
  readonly #progress: Progress;
  readonly #cache: AnalysisCache;
  readonly #tablesFile: TablesFile | undefined;
  #tables: Tables | undefined;
  #reader: ProjectReader | undefined;
  #analyser: Analyser | undefined;
  #run: Run | undefined;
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
    this.#tables = undefined;
    this.#run = { projectFiles, startedAt, contents: new Contents(projectFiles), stores: [] };
    const analysis = await this.#analyse(this.#run);
    this.#inputs = analysis.inputs;
    return analysis;
  }

  async save(): Promise<void> {
    const run = this.#run;
    this.#run = undefined;
    if (!run?.stores.length) return;
    // Hashed first, so that no file can change between the question and its hash.
    run.contents.hashOf(this.#inputs);
    if (this.#reader?.isCurrent ?? true) await Promise.all(run.stores.map((store) => store()));
  }

  async #analyse(run: Run): Promise<Analysis> {
    let schema: Schema;
    try {
      schema = await this.#schema.get(this.#progress);
    } catch (thrown) {
      const analysis = await this.#compile(undefined, run);
      return { ...analysis, diagnostics: [...diagnosticsOf(thrown), ...analysis.diagnostics] };
    }
    const analysis = await this.#recallOrCompile(schema, run);
    return { ...analysis, diagnostics: [...schema.warnings, ...analysis.diagnostics] };
  }

  /** A reader that is kept knows more than the cache does, and a watcher is about to need one. */
  get #mayRecall(): boolean {
    return !this.#reader && !this.#isWatching;
  }

  async #recallOrCompile(schema: Schema, run: Run): Promise<Analysis> {
    const key = schema.fingerprint && this.#cache.keyOf(run.projectFiles, [this.#toolchain, schema.fingerprint]);
    const recalled = key && this.#mayRecall && (await this.#cache.recall(key, run.contents));
    if (recalled) return recalled;
    schema.warmUp();
    const analysis = await this.#compile(schema, run);
    if (key && !hasErrors(analysis.diagnostics)) run.stores.push(() => this.#cache.store(key, analysis, run.contents));
    return analysis;
  }

  async #compile(schema: Schema | undefined, run: Run): Promise<Analysis> {
    try {
      if (!this.#reader) this.#progress("Loading the project");
      // New types of tables must be read, so the compiler loads while the database starts.
      const [tables, { Analyser }] = await Promise.all([
        schema && this.#tablesFile?.of(schema),
        import("./analyser.js"),
        this.#tablesFile && import("./project-reader.js"),
      ]);
      this.#tables = tables;
      // Without the types, each import of them would be one more error.
      if (this.#tablesFile && !tables && !this.#reader) return { modules: [], diagnostics: [], inputs: this.#inputs };
      const overlay = new Map(tables && [[tables.module.file, tables.output?.text ?? tables.module.code]]);
      const { runtime } = this.#settings.code;
      const copy = runtime === undefined ? undefined : await RuntimeCopy.load(runtime);
      const readings = await this.#recallOrRead(run, overlay, copy);
      this.#analyser ??= new Analyser(this.#cache.recordingSettings);
      const analysis = await this.#analyser.analyse(readings, schema, run.projectFiles, copy);
      return tables ? withTables(analysis, tables) : analysis;
    } catch (thrown) {
      // The reader may have stopped half way through a change, so the next run starts afresh.
      this.#reader = this.#analyser = undefined;
      run.stores.length = 0;
      return { modules: [], diagnostics: diagnosticsOf(thrown), inputs: this.#inputs };
    }
  }

  async #recallOrRead(run: Run, overlay: ReadonlyMap<string, string>, copy?: RuntimeCopy): Promise<Readings> {
    const { projectFiles, startedAt, contents } = run;
    const { source, schema } = this.#settings;
    const cache =
      this.#mayRecall &&
      new ReadingsCache(schema.cacheDirectory, this.#cache.keyOf(projectFiles, [this.#toolchain, ...overlay.values()]));
    const recalled = cache && (await cache.recall(contents));
    if (recalled) return recalled;
    const { ProjectReader } = await import("./project-reader.js");
    this.#reader?.refresh(projectFiles.files, overlay);
    this.#reader ??= new ProjectReader(source, projectFiles.files, startedAt, overlay, copy);
    const readings = await this.#reader.read(projectFiles, startedAt, this.#progress);
    if (cache && !hasErrors(diagnosticsIn(readings))) run.stores.push(() => cache.store(readings, contents));
    return readings;
  }
}
