import path from "node:path";
import { FSWatcher } from "chokidar";
import { isPassedOver, outermost } from "../config/project-files.js";
import { isInside } from "../files/paths.js";
import { isPrettierSettings } from "../output/prettier.js";
import { bearsOnSchema } from "../schema/watch-paths.js";

/** Watches a changing set of files and folders, and reports the events that may affect the output. */
export class FileEvents {
  readonly #onEvent: (file: string) => void;
  readonly #onError: (thrown: unknown) => void;
  #paths = new Set<string>();
  #roots: readonly string[] = [];
  #watcher: FSWatcher | undefined;

  constructor(onEvent: (file: string) => void, onError: (thrown: unknown) => void) {
    this.#onEvent = onEvent;
    this.#onError = onError;
  }

  /** Returns whether it began to watch new paths, whose changes until now it may have missed. */
  async watch(paths: readonly string[]): Promise<boolean> {
    this.#paths = new Set(paths);
    const roots = outermost(paths);
    if (roots.every((root) => this.#roots.includes(root))) return false;
    const previous = this.#watcher;
    this.#roots = roots;
    this.#watcher = await this.#start(roots);
    await previous?.close();
    return true;
  }

  async close(): Promise<void> {
    await this.#watcher?.close();
  }

  async #start(roots: readonly string[]): Promise<FSWatcher> {
    const ignored = (file: string): boolean => {
      const resolved = path.resolve(file);
      return (
        isPassedOver(path.basename(file)) &&
        !isPrettierSettings(file) &&
        !roots.some((root) => isInside(resolved, root)) &&
        !this.#paths.has(resolved)
      );
    };
    const watcher = new FSWatcher({ ignoreInitial: true, ignorePermissionErrors: true, ignored });
    watcher.on("all", (_, file) => this.#matters(path.resolve(file)) && this.#onEvent(path.resolve(file)));
    watcher.on("error", this.#onError);
    await new Promise<void>((ready) => watcher.once("ready", ready).add([...roots]));
    return watcher;
  }

  #matters(file: string): boolean {
    return (
      this.#paths.has(file) ||
      /(\.([cm]?ts|tsx)|tsconfig[\w.-]*\.json|sqlmap\.config\.\w+)$/i.test(file) ||
      bearsOnSchema(file) ||
      isPrettierSettings(file)
    );
  }
}
