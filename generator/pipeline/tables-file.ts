import path from "node:path";
import type { Describer } from "../model/description.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { CodeSettings } from "../model/settings.js";
import type { TableType } from "../model/table-types.js";
import type { Output } from "../output/changes.js";
import type { Formatter } from "../output/formatter.js";
import { relationLeftOut } from "../output/problems.js";
import { emitTablesFile } from "../output/tables-file.js";
import { namedRelations } from "../plan/tables/relations.js";
import { namingOf, planTableTypes } from "../plan/tables/types.js";
import type { Analysis, CompiledModule } from "../run/analysis.js";
import type { Schema } from "../schema/schema.js";
import { quote } from "../sql/identifiers.js";

/** The types of one schema's tables and views. */
export interface Tables {
  readonly module: CompiledModule & { readonly file: string };
  /** As it is written, so that a place in it is a place on disk. Absent if the project's Prettier settings fail. */
  readonly output: Output | undefined;
  readonly warnings: readonly Diagnostic[];
}

/** The file that the `tables` key names. */
export class TablesFile {
  readonly file: string;
  readonly #settings: CodeSettings;
  readonly #formatter: Formatter;
  readonly #described = new WeakMap<Schema, Omit<Tables, "output">>();

  constructor(file: string, settings: CodeSettings, formatter: Formatter) {
    this.file = file;
    this.#settings = settings;
    this.#formatter = formatter;
  }

  /** Rejects with a `DiagnosticError` if the schema cannot be had. */
  async of(schema: Schema): Promise<Tables> {
    const described = this.#described.get(schema) ?? (await this.#describe(schema));
    this.#described.set(schema, described);
    // Bad settings are reported when all output is formatted.
    const [output] = await this.#formatter.formatSome([described.module], () => {}).catch(() => []);
    return { ...described, output };
  }

  async #describe(describer: Describer): Promise<Omit<Tables, "output">> {
    const { file } = this;
    const naming = namingOf(this.#settings);
    const types: TableType[] = [];
    const warnings: Diagnostic[] = [];
    for (const named of namedRelations(await describer.listing())) {
      const { schema, name, kind } = named.relation;
      const sqlName = `${quote(schema)}.${quote(name)}`;
      const result = await describer.describe(`select * from ${sqlName}`);
      if (result.ok) {
        const table = kind === "table" ? await describer.describeTable(sqlName) : undefined;
        types.push(...planTableTypes(named, result.description.columns, table, naming));
      } else warnings.push(relationLeftOut(`${schema}.${name}`, result.problem.message));
    }
    return { module: { source: file, file, code: emitTablesFile(types, file, this.#settings.runtime) }, warnings };
  }
}

/** Adds the file to an analysis, and drops the fixes that would edit it, since the next run would undo them. */
export function withTables(analysis: Analysis, { module, warnings }: Tables): Analysis {
  const diagnostics = analysis.diagnostics.map(({ fixes = [], ...diagnostic }) => {
    const kept = fixes.filter(({ edits }) =>
      edits.every(({ location }) => path.resolve(location.file) !== module.file),
    );
    return kept.length > 0 ? { ...diagnostic, fixes: kept } : diagnostic;
  });
  return {
    ...analysis,
    configured: [...(analysis.configured ?? []), module],
    diagnostics: [...warnings, ...diagnostics],
  };
}
