import path from "node:path";
import type { Options } from "prettier";
import { outputFileOf } from "../../templates/header.js";
import { readCacheFile, writeCacheFile } from "../cache/cache-file.js";
import { hash } from "../cache/hash.js";
import { Stamps } from "../cache/stamps.js";
import { DiagnosticError } from "../model/diagnostic.js";
import type { CompiledModule } from "../run/analysis.js";
import { diagnosticsOf } from "../run/problems.js";
import { type Progress, yieldToEventLoop } from "../run/progress.js";
import type { Output } from "./changes.js";
import { format, loadPrettier, optionsFor, type Prettier, settingsFilesFor } from "./prettier.js";
import { badPrettierSettings } from "./problems.js";

interface Formatted {
  /** The hash of the code and of all that decides its format. */
  readonly key: string;
  readonly text: string;
}

/** Formats generated code with the project's settings. That is slow, so each file's last result is kept. */
export class Formatter {
  readonly #root: string;
  readonly #cacheFile: string;
  readonly #toolchain: string;
  readonly #stamps = new Stamps();
  readonly #options = new Map<string, Options>();
  #prettier: Prettier | undefined;
  #formatted: Map<string, Formatted> | undefined;
  #unsaved = false;

  constructor(root: string, cacheDirectory: string, toolchain: string) {
    this.#root = root;
    this.#cacheFile = path.join(cacheDirectory, "formatted");
    this.#toolchain = toolchain;
  }

  get settingsFiles(): string[] {
    return this.#stamps.files;
  }

  /** Takes all of a run's output, and forgets the files that are not among it. */
  async formatAll(modules: readonly CompiledModule[], progress: Progress): Promise<Output[]> {
    if (modules.length === 0) return [];
    const outputs = await this.formatSome(modules, progress);
    this.#formatted = new Map(outputs.map(({ file }) => [file, this.#formatted!.get(file)!]));
    return outputs;
  }

  async formatSome(modules: readonly CompiledModule[], progress: Progress): Promise<Output[]> {
    const prettier = (this.#prettier ??= await loadPrettier(this.#root));
    if (this.#stamps.takeChanges(settingsFilesFor(modules.map(({ source }) => source))).length > 0) {
      this.#options.clear();
      await prettier.clearConfigCache();
    }
    const known = (this.#formatted ??= new Map(await readCacheFile<[string, Formatted][]>(this.#cacheFile)));
    const outputs: Output[] = [];
    for (const { source, code, file = outputFileOf(source) } of modules) {
      const options = await this.#optionsFor(prettier, file);
      const key = hash(JSON.stringify([this.#toolchain, prettier.version, options]) + code);
      if (known.get(file)?.key !== key) {
        progress(`Formatting (${outputs.length + 1}/${modules.length})`);
        await yieldToEventLoop();
        known.set(file, {
          key,
          text: await format(prettier, code, options).catch((thrown: unknown) => refuse(thrown, source)),
        });
        this.#unsaved = true;
      }
      outputs.push({ source, file, text: known.get(file)!.text });
    }
    return outputs;
  }

  async save(): Promise<void> {
    if (this.#unsaved) await writeCacheFile(this.#cacheFile, [...this.#formatted!]);
    this.#unsaved = false;
  }

  async #optionsFor(prettier: Prettier, file: string): Promise<Options> {
    try {
      const options = this.#options.get(file) ?? (await optionsFor(prettier, file));
      this.#options.set(file, options);
      return options;
    } catch (thrown) {
      throw new DiagnosticError([badPrettierSettings(thrown)]);
    }
  }
}

/** An error with a place in the code is a syntax error, and so sqlmap's own fault. */
function refuse(thrown: unknown, source: string): never {
  const inCode = thrown instanceof Error && "loc" in thrown;
  throw new DiagnosticError(inCode ? diagnosticsOf(thrown, source) : [badPrettierSettings(thrown)]);
}
