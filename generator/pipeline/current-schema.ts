import path from "node:path";
import { Stamps } from "../cache/stamps.js";
import type { SchemaSettings } from "../model/settings.js";
import type { Progress } from "../run/progress.js";
import { openSchema, type Schema, schemaWatchPaths } from "../schema/schema.js";
import { filesAt } from "../schema/watch-paths.js";

/** Keeps a schema open from run to run, for as long as it is the one that the files describe. */
export class CurrentSchema {
  readonly #settings: SchemaSettings;
  readonly #eager: boolean;
  readonly #stamps = new Stamps();
  #schema: Schema | undefined;
  #watchPaths: readonly string[] = [];

  /** `eager` starts the embedded database even if the cache has every answer, so that the first edit does not wait. */
  constructor(settings: SchemaSettings, eager: boolean) {
    this.#settings = settings;
    this.#eager = eager;
  }

  /** Files and folders, which need not exist. */
  get watchPaths(): readonly string[] {
    return this.#watchPaths;
  }

  async get(progress: Progress): Promise<Schema> {
    const changed = this.#stamps.takeChanges(this.#watchPaths.flatMap(filesAt)).length > 0;
    // A live database may have been migrated at any time.
    if (changed || this.#schema?.fingerprint === undefined) await this.close();
    if (this.#schema) return this.#schema;
    this.#watchPaths = schemaWatchPaths(this.#settings).map((file) => path.resolve(file));
    this.#stamps.follow(this.#watchPaths.flatMap(filesAt));
    const schema = (this.#schema = await openSchema(this.#settings, progress));
    if (this.#eager) schema.warmUp(true);
    return schema;
  }

  async save(): Promise<void> {
    await this.#schema?.save();
  }

  async close(): Promise<void> {
    const schema = this.#schema;
    this.#schema = undefined;
    await schema?.close();
  }
}
