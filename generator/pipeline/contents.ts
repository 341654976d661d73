import { hash, hashFile } from "../cache/hash.js";
import type { ProjectFiles } from "../config/project-files.js";

/** Hashes the files behind one run's cached results, each of them once. */
export class Contents {
  readonly #listed: readonly string[];
  readonly #hashes = new Map<string, string>();

  constructor(projectFiles: ProjectFiles) {
    this.#listed = projectFiles.files;
  }

  /** A listed file that is not among the `inputs` may gain a DAO, so it counts too. */
  hashOf(inputs: readonly string[]): string {
    const files = [...new Set([...inputs, ...this.#listed])];
    for (const file of files) if (!this.#hashes.has(file)) this.#hashes.set(file, hashFile(file));
    return hash(files.map((file) => this.#hashes.get(file)).join());
  }
}
