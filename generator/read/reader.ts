import type { ts } from "ts-morph";
import { isDeclarationFile } from "../files/paths.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { isRuntimeCopy } from "../model/runtime-copy.js";
import type { SourceSettings } from "../model/settings.js";
import { type FileReading, ModuleReader } from "./module-reader.js";
import { packageImports } from "./package-imports.js";
import { Compilation } from "./project/compilation.js";
import { compilerPath, isGenerated, isTypeScript } from "./project/paths.js";
import { Sources } from "./project/sources.js";
import { type Layout, loadLayout, type Unit } from "./project/tsconfig.js";
import { mayDeclare } from "./text-prefilter.js";

export type { FileReading };

/** Reads a project's declarations into models. The compiler starts only when a reading is asked for. */
export class DeclarationReader {
  readonly #settings: SourceSettings;
  readonly #codecFiles: readonly string[];
  #layout: Layout;
  readonly #overlay = new Map<string, string>();
  #sources: Sources;
  #compilations = new Map<Unit, Compilation>();
  /** Compilations from before an edit. The next ones reuse their unchanged parts. */
  #outdated = new Map<Unit, Compilation>();
  readonly #readers = new Map<Unit, ModuleReader>();
  /** What readings depend on besides the compiler's files, such as SQL files. */
  readonly #dependencies = new Set<string>();

  /** Throws a `DiagnosticError` if the tsconfig is missing or broken. */
  constructor(settings: SourceSettings, overlay: ReadonlyMap<string, string> = new Map()) {
    this.setOverlay(overlay);
    this.#sources = new Sources(this.#overlay);
    this.#settings = settings;
    this.#codecFiles = settings.codecs.map(compilerPath);
    this.#layout = loadLayout(settings);
  }

  /** Sets the texts of files that the run will write. Gives those that have changed, which `refresh` must be told of. */
  setOverlay(overlay: ReadonlyMap<string, string>): string[] {
    const changed = [...overlay].filter(([file, text]) => this.#overlay.get(compilerPath(file)) !== text);
    for (const [file, text] of changed) this.#overlay.set(compilerPath(file), text);
    return changed.map(([file]) => file);
  }

  /** The project's files that may declare a DAO or an `@Entity`, sorted. */
  candidates(): string[] {
    return this.#handWritten().filter((file) => mayDeclare(this.#sources.text(file) ?? ""));
  }

  /** Where the project's own files load the package, although the runtime is in `folder`. */
  packageImports(folder: string, values: readonly string[], isOwn: (file: string) => boolean): Diagnostic[] {
    return this.#handWritten()
      .filter(isOwn)
      .flatMap((file) => packageImports(file, this.#sources.text(file) ?? "", folder, values));
  }

  read(path: string): FileReading {
    const file = compilerPath(path);
    const [unit, source] = this.#find(file);
    const reading = unit && source ? this.#reader(unit).read(source) : { diagnostics: [], dependencies: [file] };
    for (const dependency of reading.dependencies) this.#dependencies.add(dependency);
    // A package.json decides how imports resolve, and how they are spelled.
    const manifests = this.#sources
      .requested()
      .filter((name) => name.endsWith("/package.json") && !name.includes("/node_modules/"));
    const dependencies = new Set([
      ...reading.dependencies,
      ...manifests,
      ...this.#codecFiles,
      ...this.#layout.configFiles,
    ]);
    return { ...reading, dependencies: [...dependencies] };
  }

  /** The files that a file sees now, found without reading its declarations. */
  reachOf(path: string): string[] {
    const [unit, source] = this.#find(compilerPath(path));
    return unit && source ? this.#compilation(unit).dependenciesOf(source) : [];
  }

  /** The diagnostics that belong to no one file's reading. */
  projectDiagnostics(): Diagnostic[] {
    const [unit] = this.#layout.units;
    return unit && this.#codecFiles.length > 0 ? [...this.#reader(unit).codecDiagnostics()] : [];
  }

  /** Every file whose content the results can depend on, sorted. SQL files count once a reading has named them. */
  sourceFiles(): string[] {
    for (const unit of this.#layout.units) this.#compilation(unit);
    return [
      ...new Set([
        ...this.#sources.requested(),
        ...this.#dependencies,
        ...this.#codecFiles,
        ...this.#layout.configFiles,
      ]),
    ]
      .filter((file) => !this.#sources.isOverlaid(file))
      .sort();
  }

  /**
   * Takes note of files that were edited, added or removed. Throws as the constructor does, and can be called again.
   */
  refresh(changed: readonly string[]): void {
    const files = changed.map(compilerPath).filter((file) => !isGenerated(file));
    if (files.length === 0) return;
    const isEdit = (file: string): boolean =>
      !file.endsWith(".json") && (this.#sources.wasRead(file) ? this.#sources.exists(file) : file.endsWith(".sql"));
    const onlyEdits = files.every(isEdit);
    for (const file of files) this.#sources.forget(file);
    this.#readers.clear();
    this.#outdated = onlyEdits ? new Map([...this.#outdated, ...this.#compilations]) : new Map();
    this.#compilations = new Map();
    // How a file is parsed depends on the tsconfig and on its package.json.
    if (files.some((file) => file.endsWith(".json"))) this.#sources = new Sources(this.#overlay);
    if (!onlyEdits) this.#layout = loadLayout(this.#settings);
  }

  #handWritten(): string[] {
    return [...new Set(this.#layout.units.flatMap(({ files }) => files))]
      .filter((file) => isTypeScript(file) && !isDeclarationFile(file) && !this.#sources.isOverlaid(file))
      .filter((file) => !isRuntimeCopy(this.#sources.text(file) ?? ""))
      .sort();
  }

  #find(file: string): [Unit | undefined, ts.SourceFile | undefined] {
    const unit = this.#layout.units.find(({ files }) => files.includes(file));
    return [unit, unit && this.#compilation(unit).program.getSourceFile(file)];
  }

  #compilation(unit: Unit): Compilation {
    const compilation =
      this.#compilations.get(unit) ?? new Compilation(unit, this.#codecFiles, this.#sources, this.#outdated.get(unit));
    this.#compilations.set(unit, compilation);
    this.#outdated.delete(unit);
    return compilation;
  }

  #reader(unit: Unit): ModuleReader {
    const reader = this.#readers.get(unit) ?? new ModuleReader(this.#compilation(unit), this.#settings);
    this.#readers.set(unit, reader);
    return reader;
  }
}
