import path from "node:path";
import { readCacheFile, writeCacheFile } from "../cache/cache-file.js";
import { hash } from "../cache/hash.js";
import type { ProjectFiles } from "../config/project-files.js";
import type { Settings } from "../config/settings.js";
import type { CodeSettings } from "../model/settings.js";
import type { Analysis } from "../run/analysis.js";
import type { Contents } from "./contents.js";

interface Stored {
  readonly key: string;
  readonly contents: string;
  readonly namings: readonly Naming[];
  readonly analysis: Analysis;
}

type Naming = readonly [strategy: string, property: string, column: string];

/** The last analysis that had no errors. While nothing that it depends on has changed, the compiler is not loaded. */
export class AnalysisCache {
  /** The settings to compile with. A naming strategy cannot be hashed, so its results are recorded and checked. */
  readonly recordingSettings: CodeSettings;
  readonly #settings: Settings;
  readonly #file: string;
  readonly #namings = new Map<string, Naming>();

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#file = path.join(settings.schema.cacheDirectory, "analysis");
    const strategies = Object.keys(settings.code.namingStrategies).map((name) => [
      name,
      (property: string) => this.#name(name, property),
    ]);
    this.recordingSettings = { ...settings.code, namingStrategies: Object.fromEntries(strategies) };
  }

  keyOf(projectFiles: ProjectFiles, fingerprints: readonly string[]): string {
    const { source, code } = this.#settings;
    const sought = [
      source,
      code,
      Object.keys(code.namingStrategies),
      projectFiles.tsconfigs,
      projectFiles.files,
      fingerprints,
    ];
    return hash(JSON.stringify(sought));
  }

  async recall(key: string, contents: Contents): Promise<Analysis | undefined> {
    const stored = await readCacheFile<Stored>(this.#file);
    if (stored?.key !== key || !stored.namings.every((naming) => this.#stillGives(naming))) return undefined;
    return stored.contents === contents.hashOf(stored.analysis.inputs) ? stored.analysis : undefined;
  }

  async store(key: string, analysis: Analysis, contents: Contents): Promise<void> {
    const namings = [...this.#namings.values()];
    const stored: Stored = { key, contents: contents.hashOf(analysis.inputs), namings, analysis };
    await writeCacheFile(this.#file, stored);
  }

  #name(strategy: string, property: string): string {
    const column = this.#settings.code.namingStrategies[strategy]!(property);
    this.#namings.set(JSON.stringify([strategy, property]), [strategy, property, column]);
    return column;
  }

  #stillGives([strategy, property, column]: Naming): boolean {
    try {
      return this.#settings.code.namingStrategies[strategy]!(property) === column;
    } catch {
      return false;
    }
  }
}
