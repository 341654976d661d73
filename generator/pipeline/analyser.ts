import path from "node:path";
import { Stamps } from "../cache/stamps.js";
import { type Compiled, compileModule } from "../compile.js";
import type { ProjectFiles } from "../config/project-files.js";
import { isDeclarationFile } from "../files/paths.js";
import type { StatementDraft } from "../model/declarations.js";
import { type Diagnostic, DiagnosticError } from "../model/diagnostic.js";
import type { CodeSettings, SourceSettings } from "../model/settings.js";
import { compilerPath } from "../read/project/paths.js";
import { DeclarationReader } from "../read/reader.js";
import { type Analysis, type CompiledModule, hasErrors } from "../run/analysis.js";
import type { KnownStatement } from "../run/insight.js";
import { diagnosticsOf } from "../run/problems.js";
import { type Progress, yieldToEventLoop } from "../run/progress.js";
import type { Schema } from "../schema/schema.js";
import { applyAllowances } from "../warnings/suppress.js";
import type { RuntimeCopy } from "./runtime-copy.js";

interface Entry {
  readonly read: ReturnType<DeclarationReader["read"]>;
  compiled?: Compiled & { readonly against: Schema };
}

/** Reads and compiles the project, and on later calls only what a change has touched. Importing it loads ts-morph. */
export class Analyser {
  readonly #reader: DeclarationReader;
  readonly #settings: CodeSettings;
  readonly #stamps = new Stamps({ unsaved: true });
  readonly #entries = new Map<string, Entry>();
  readonly #copy: RuntimeCopy | undefined;
  /** Those of the last whole analysis, which answer questions while the next is under way. */
  #settled: readonly Entry[] = [];
  #listed: readonly string[];

  /** `listed` are the files that exist now, so that new ones can be told later. `overlay` is the reader's. */
  constructor(
    source: SourceSettings,
    settings: CodeSettings,
    listed: readonly string[],
    startedAt: number,
    overlay: ReadonlyMap<string, string>,
    copy?: RuntimeCopy,
  ) {
    this.#copy = copy;
    this.#reader = new DeclarationReader(source, new Map([...overlay, ...(copy?.overlay() ?? [])]));
    this.#settings = settings;
    this.#listed = listed;
    this.#stamps.follow([...listed, ...this.#inputs()], startedAt);
  }

  refresh(listed: readonly string[], overlay: ReadonlyMap<string, string>): void {
    const changed = new Set([...this.#stamps.takeChanges(listed), ...this.#reader.setOverlay(overlay)]);
    if (changed.size === 0) return;
    // These can change where any import leads, or what a global name means.
    const reshaped = [...changed].some((file) => file.endsWith(".json") || isDeclarationFile(file));
    const isRelisted = listed.join() !== this.#listed.join();
    this.#listed = listed;
    this.#reader.refresh([...changed]);
    for (const [file, { read }] of this.#entries) {
      const touched = [file, ...read.dependencies].some((dependency) => changed.has(path.resolve(dependency)));
      if (reshaped || touched || hasErrors(read.diagnostics) || (isRelisted && this.#seesNewFile(file, read)))
        this.#entries.delete(file);
    }
  }

  /** The statements that are declared in a file, or have SQL in it. One that several DAOs inherit is there once. */
  statementsOf(file: string): KnownStatement[] {
    const name = compilerPath(file);
    const touches = ({ location, action }: StatementDraft): boolean =>
      location.file === name || (action.kind !== "copy" && action.sql.pieces.some((piece) => piece.file === name));
    const known = new Map<string, KnownStatement>();
    for (const { read, compiled } of this.#settled) {
      for (const draft of read.drafts?.filter(touches) ?? []) {
        const isSame = ({ location }: StatementDraft): boolean => location === draft.location;
        const model = read.module?.daos.flatMap(({ statements }) => statements).find(isSame);
        const plan = compiled?.plans.find(({ statement }) => statement === model);
        const key = `${draft.location.file} ${draft.location.start}`;
        if (!known.has(key)) known.set(key, { draft, model, plan });
      }
    }
    return [...known.values()];
  }

  /** No file has changed since it was read. */
  get isCurrent(): boolean {
    return this.#stamps.allUnchanged;
  }

  /** Without a schema, it still finds the mistakes in declarations. */
  async analyse(
    schema: Schema | undefined,
    projectFiles: ProjectFiles,
    startedAt: number,
    progress: Progress,
  ): Promise<Analysis> {
    const entries = await this.#readAll(
      this.#reader.candidates().filter((file) => !projectFiles.isInOtherProject(file)),
      progress,
    );
    const diagnostics = [...this.#reader.projectDiagnostics(), ...entries.flatMap(({ read }) => read.diagnostics)];
    const copy = this.#copy;
    if (copy)
      diagnostics.push(
        ...this.#reader.packageImports(copy.folder, copy.values, (file) => !projectFiles.isInOtherProject(file)),
      );
    const inputs = this.#inputs();
    this.#stamps.follow(inputs, startedAt);
    const compiled = schema && (await this.#compileAll(entries, schema));
    this.#settled = entries;
    const settled = applyAllowances([...diagnostics, ...(compiled?.diagnostics ?? [])], {
      all: entries.flatMap(({ read }) => read.allowances ?? []),
      used: entries.flatMap((entry) => entry.compiled?.used ?? []),
      // Without a schema no statement was planned, so no allowance is known to be idle.
      owns: (file) =>
        compiled !== undefined &&
        projectFiles.files.includes(path.resolve(file)) &&
        !projectFiles.isInOtherProject(file),
    });
    const configured = copy?.outputs(entries.flatMap(({ read }) => read.module ?? [])) ?? [];
    return { modules: compiled?.modules ?? [], configured, diagnostics: settled, inputs };
  }

  async #compileAll(entries: readonly Entry[], schema: Schema): Promise<Omit<Analysis, "inputs">> {
    const modules: CompiledModule[] = [];
    const diagnostics: Diagnostic[] = [];
    for (const [index, entry] of entries.entries()) {
      const { module } = entry.read;
      if (!module) continue;
      try {
        if (entry.compiled?.against !== schema) {
          schema.progress(`Checking statements (${index + 1}/${entries.length})`);
          await yieldToEventLoop();
          entry.compiled = { against: schema, ...(await compileModule(module, schema, this.#settings)) };
        }
        const { code } = entry.compiled;
        diagnostics.push(...entry.compiled.diagnostics);
        if (code !== undefined) modules.push({ source: path.resolve(module.file), code });
      } catch (thrown) {
        diagnostics.push(...diagnosticsOf(thrown, module.file));
        // The schema cannot be had, so every other file would fail in the same way.
        if (thrown instanceof DiagnosticError) break;
      }
    }
    return { modules, diagnostics };
  }

  async #readAll(files: readonly string[], progress: Progress): Promise<Entry[]> {
    for (const [index, file] of files.entries()) {
      if (this.#entries.has(file)) continue;
      progress(`Reading declarations (${index + 1}/${files.length})`);
      await yieldToEventLoop();
      this.#entries.set(file, { read: this.#read(file) });
    }
    return files.map((file) => this.#entries.get(file)!);
  }

  #read(file: string): Entry["read"] {
    try {
      return this.#reader.read(file);
    } catch (thrown) {
      return { diagnostics: [...diagnosticsOf(thrown, file)], dependencies: [] };
    }
  }

  /** A new file alters a reading only if an import now leads to it, or it declares globals. */
  #seesNewFile(file: string, read: Entry["read"]): boolean {
    const known = new Set(read.dependencies);
    return this.#reader.reachOf(file).some((reached) => !known.has(reached));
  }

  #inputs(): string[] {
    return this.#reader.sourceFiles().map((file) => path.resolve(file));
  }
}
