import path from "node:path";
import { Stamps } from "../cache/stamps.js";
import type { ProjectFiles } from "../config/project-files.js";
import { isDeclarationFile } from "../files/paths.js";
import type { SourceSettings } from "../model/settings.js";
import { DeclarationReader, type FileReading } from "../read/reader.js";
import { hasErrors } from "../run/analysis.js";
import { diagnosticsOf } from "../run/problems.js";
import { type Progress, yieldToEventLoop } from "../run/progress.js";
import type { Readings } from "./readings.js";
import type { RuntimeCopy } from "./runtime-copy.js";

/** Reads the project, and on later calls only what a change has touched. Importing it loads ts-morph. */
export class ProjectReader {
  readonly #reader: DeclarationReader;
  readonly #stamps = new Stamps({ unsaved: true });
  readonly #readings = new Map<string, FileReading>();
  readonly #copy: RuntimeCopy | undefined;
  #listed: readonly string[];

  /** `listed` are the files that exist now, so that new ones can be told later. `overlay` is the reader's. */
  constructor(
    source: SourceSettings,
    listed: readonly string[],
    startedAt: number,
    overlay: ReadonlyMap<string, string>,
    copy?: RuntimeCopy,
  ) {
    this.#copy = copy;
    this.#reader = new DeclarationReader(source, new Map([...overlay, ...(copy?.overlay() ?? [])]));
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
    for (const [file, read] of this.#readings) {
      const touched = [file, ...read.dependencies].some((dependency) => changed.has(path.resolve(dependency)));
      if (reshaped || touched || hasErrors(read.diagnostics) || (isRelisted && this.#seesNewFile(file, read)))
        this.#readings.delete(file);
    }
  }

  /** No file has changed since it was read. */
  get isCurrent(): boolean {
    return this.#stamps.allUnchanged;
  }

  async read(projectFiles: ProjectFiles, startedAt: number, progress: Progress): Promise<Readings> {
    const isOwn = (file: string): boolean => !projectFiles.isInOtherProject(file);
    const files = await this.#readAll(this.#reader.candidates().filter(isOwn), progress);
    const copy = this.#copy;
    const diagnostics = [
      ...this.#reader.projectDiagnostics(),
      ...(copy ? this.#reader.packageImports(copy.folder, copy.values, isOwn) : []),
    ];
    const inputs = this.#inputs();
    this.#stamps.follow(inputs, startedAt);
    return { files, diagnostics, inputs };
  }

  async #readAll(files: readonly string[], progress: Progress): Promise<FileReading[]> {
    for (const [index, file] of files.entries()) {
      if (this.#readings.has(file)) continue;
      progress(`Reading declarations (${index + 1}/${files.length})`);
      await yieldToEventLoop();
      this.#readings.set(file, this.#read(file));
    }
    return files.map((file) => this.#readings.get(file)!);
  }

  #read(file: string): FileReading {
    try {
      return this.#reader.read(file);
    } catch (thrown) {
      return { diagnostics: [...diagnosticsOf(thrown, file)], dependencies: [] };
    }
  }

  /** A new file alters a reading only if an import now leads to it, or it declares globals. */
  #seesNewFile(file: string, read: FileReading): boolean {
    const known = new Set(read.dependencies);
    return this.#reader.reachOf(file).some((reached) => !known.has(reached));
  }

  #inputs(): string[] {
    return this.#reader.sourceFiles().map((file) => path.resolve(file));
  }
}
