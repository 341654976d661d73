import path from "node:path";
import { type Compiled, compileModule } from "../compile.js";
import type { ProjectFiles } from "../config/project-files.js";
import type { StatementDraft } from "../model/declarations.js";
import { type Diagnostic, DiagnosticError } from "../model/diagnostic.js";
import type { CodeSettings } from "../model/settings.js";
import { compilerPath } from "../read/project/paths.js";
import type { Analysis, CompiledModule } from "../run/analysis.js";
import type { KnownStatement } from "../run/insight.js";
import { diagnosticsOf } from "../run/problems.js";
import { yieldToEventLoop } from "../run/progress.js";
import type { Schema } from "../schema/schema.js";
import { applyAllowances } from "../warnings/suppress.js";
import { diagnosticsIn, type Reading, type Readings } from "./readings.js";
import type { RuntimeCopy } from "./runtime-copy.js";

/** Compiles the project's readings against a schema, and on later calls only where either is new. */
export class Analyser {
  readonly #settings: CodeSettings;
  readonly #compiled = new WeakMap<Reading, Compiled & { readonly against: Schema }>();
  /** Those of the last whole analysis, which answer questions while the next is under way. */
  #settled: readonly Reading[] = [];

  constructor(settings: CodeSettings) {
    this.#settings = settings;
  }

  /** The statements that are declared in a file, or have SQL in it. One that several DAOs inherit is there once. */
  statementsOf(file: string): KnownStatement[] {
    const name = compilerPath(file);
    const touches = ({ location, action }: StatementDraft): boolean =>
      location.file === name || (action.kind !== "copy" && action.sql.pieces.some((piece) => piece.file === name));
    const known = new Map<string, KnownStatement>();
    for (const read of this.#settled) {
      const compiled = this.#compiled.get(read);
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

  /** Without a schema, it still gives the mistakes in declarations. */
  async analyse(
    readings: Readings,
    schema: Schema | undefined,
    projectFiles: ProjectFiles,
    copy: RuntimeCopy | undefined,
  ): Promise<Analysis> {
    const { files, inputs } = readings;
    const compiled = schema && (await this.#compileAll(files, schema));
    this.#settled = files;
    const settled = applyAllowances([...diagnosticsIn(readings), ...(compiled?.diagnostics ?? [])], {
      all: files.flatMap((reading) => reading.allowances ?? []),
      used: files.flatMap((reading) => this.#compiled.get(reading)?.used ?? []),
      // Without a schema no statement was planned, so no allowance is known to be idle.
      owns: (file) =>
        compiled !== undefined &&
        projectFiles.files.includes(path.resolve(file)) &&
        !projectFiles.isInOtherProject(file),
    });
    const configured = copy?.outputs(files.flatMap((reading) => reading.module ?? [])) ?? [];
    return { modules: compiled?.modules ?? [], configured, diagnostics: settled, inputs };
  }

  async #compileAll(readings: readonly Reading[], schema: Schema): Promise<Omit<Analysis, "inputs">> {
    const modules: CompiledModule[] = [];
    const diagnostics: Diagnostic[] = [];
    for (const [index, reading] of readings.entries()) {
      const { module } = reading;
      if (!module) continue;
      try {
        let compiled = this.#compiled.get(reading);
        if (compiled?.against !== schema) {
          schema.progress(`Checking statements (${index + 1}/${readings.length})`);
          await yieldToEventLoop();
          compiled = { against: schema, ...(await compileModule(module, schema, this.#settings)) };
          this.#compiled.set(reading, compiled);
        }
        const { code } = compiled;
        diagnostics.push(...compiled.diagnostics);
        if (code !== undefined) modules.push({ source: path.resolve(module.file), code });
      } catch (thrown) {
        diagnostics.push(...diagnosticsOf(thrown, module.file));
        // The schema cannot be had, so every other file would fail in the same way.
        if (thrown instanceof DiagnosticError) break;
      }
    }
    return { modules, diagnostics };
  }
}
