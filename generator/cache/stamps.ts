import { statOf } from "../files/paths.js";
import { unsavedVersion } from "../files/unsaved.js";

const UNSETTLED = "unsettled";

function stampOf(file: string): string {
  const stats = statOf(file);
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "absent";
}

function changedSince(file: string, time: number): boolean {
  // The clock is read in whole milliseconds, and file times are not.
  return (statOf(file)?.ctimeMs ?? 0) >= time + 1;
}

/** Tells which files have changed, by asking the file system: a watcher's events can be late, merged or lost. */
export class Stamps {
  readonly #stamps = new Map<string, string>();
  readonly #stampOf: (file: string) => string;

  /** With `unsaved`, an editor's text counts in the place of the disk's. */
  constructor({ unsaved = false } = {}) {
    this.#stampOf = unsaved ? (file) => unsavedVersion(file)?.toString() ?? stampOf(file) : stampOf;
  }

  get files(): string[] {
    return [...this.#stamps.keys()];
  }

  /** Starts to follow files. One that was written after `readSince` may have been read too early, and counts as changed. */
  follow(files: Iterable<string>, readSince = Infinity): void {
    for (const file of files) {
      if (!this.#stamps.has(file))
        this.#stamps.set(file, changedSince(file, readSince) ? UNSETTLED : this.#stampOf(file));
    }
  }

  /** The followed files that have changed since the last call, and those of `present` that are new. */
  takeChanges(present: Iterable<string> = []): string[] {
    return [...new Set([...this.#stamps.keys(), ...present])].filter((file) => {
      const [before, now] = [this.#stamps.get(file), this.#stampOf(file)];
      this.#stamps.set(file, now);
      return before !== now;
    });
  }

  get allUnchanged(): boolean {
    return this.files.every((file) => this.isUnchanged(file));
  }

  isUnchanged(file: string): boolean {
    return this.#stamps.get(file) === this.#stampOf(file);
  }
}
