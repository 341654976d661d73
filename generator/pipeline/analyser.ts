import path from "node:path";
import { compileModule } from "../compile.js";
import type { ModuleModel } from "../model/declarations.js";
import type { Describer } from "../model/description.js";
import { type Diagnostic, DiagnosticError } from "../model/diagnostic.js";
import type { CodeSettings, SourceSettings } from "../model/settings.js";
import { DeclarationReader } from "../read/reader.js";
import { type Analysis, type CompiledModule, hasErrors } from "./analysis.js";
import { diagnosticsOf } from "./problems.js";
import { breathe, type Progress } from "./progress.js";
import { Stamps } from "./stamps.js";

interface Entry {
  readonly read: ReturnType<DeclarationReader["read"]>;
  compiled?: { readonly against: Describer; readonly code?: string; readonly diagnostics: readonly Diagnostic[] };
}

/** Reads and compiles the project, and on later calls only what a change has touched. Importing it loads ts-morph. */
export class Analyser {
  readonly #reader: DeclarationReader;
  readonly #settings: CodeSettings;
  readonly #stamps = new Stamps();
  readonly #entries = new Map<string, Entry>();
  #listed: readonly string[];

  /** `listed` are the files that exist now, so that new ones can be told later. */
  constructor(source: SourceSettings, settings: CodeSettings, listed: readonly string[], startedAt: number) {
    this.#reader = new DeclarationReader(source);
    this.#settings = settings;
    this.#listed = listed;
    this.#stamps.follow([...listed, ...this.#inputs()], startedAt);
  }

  refresh(listed: readonly string[]): void {
    const changed = new Set(this.#stamps.takeChanges(listed));
    if (changed.size === 0) return;
    // These can change where any import leads, or what a global name means.
    const reshaped =
      listed.join() !== this.#listed.join() || [...changed].some((file) => /\.(json|d\.[cm]?ts)$/.test(file));
    this.#listed = listed;
    this.#reader.refresh([...changed]);
    for (const [file, { read }] of this.#entries) {
      const touched = [file, ...read.dependencies].some((dependency) => changed.has(path.resolve(dependency)));
      if (reshaped || touched || hasErrors(read.diagnostics)) this.#entries.delete(file);
    }
  }

  /** Without a describer, it still finds the mistakes in declarations. */
  async analyse(describer: Describer | undefined, startedAt: number, progress: Progress): Promise<Analysis> {
    const entries = await this.#readAll(progress);
    const diagnostics = [...this.#reader.projectDiagnostics(), ...entries.flatMap(({ read }) => read.diagnostics)];
    const inputs = [
      ...new Set([
        ...this.#inputs(),
        ...entries.flatMap(({ read }) => read.dependencies.map((file) => path.resolve(file))),
      ]),
    ];
    this.#stamps.follow(inputs, startedAt);
    const modules: CompiledModule[] = [];
    try {
      for (const [index, entry] of entries.entries()) {
        const { module } = entry.read;
        if (!module || !describer) continue;
        if (entry.compiled?.against !== describer) {
          progress(`Checking statements (${index + 1}/${entries.length})`);
          entry.compiled = await this.#compile(module, describer);
        }
        diagnostics.push(...entry.compiled.diagnostics);
        if (entry.compiled.code !== undefined)
          modules.push({ source: path.resolve(module.file), code: entry.compiled.code });
      }
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      diagnostics.push(...thrown.diagnostics);
    }
    return { modules, diagnostics, inputs };
  }

  async #compile(module: ModuleModel, describer: Describer): Promise<NonNullable<Entry["compiled"]>> {
    await breathe();
    return { against: describer, ...(await compileModule(module, describer, this.#settings)) };
  }

  async #readAll(progress: Progress): Promise<Entry[]> {
    const files = this.#reader.candidates();
    for (const [index, file] of files.entries()) {
      if (this.#entries.has(file)) continue;
      progress(`Reading declarations (${index + 1}/${files.length})`);
      await breathe();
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

  #inputs(): string[] {
    return this.#reader.sourceFiles().map((file) => path.resolve(file));
  }
}
