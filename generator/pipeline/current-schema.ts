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
  /** How long the answers of a live database are trusted. */
  readonly #liveMs: number;
  #openedAt = 0;
  readonly #stamps = new Stamps();
  #schema: Schema | undefined;
  #watchPaths: readonly string[] = [];

  /** `eager` starts the embedded database even if the cache has every answer, so that the first edit does not wait. */
  constructor(settings: SchemaSettings, eager: boolean, liveMs: number) {
    this.#liveMs = liveMs;
    this.#settings = settings;
    this.#eager = eager;
  }

  /** Files and folders, which need not exist. */
  get watchPaths(): readonly string[] {
    return this.#watchPaths;
  }

  /** The one that `get` last gave, while it is open. */
  get last(): Schema | undefined {
    return this.#schema;
  }

  async get(progress: Progress): Promise<Schema> {
    const changed = this.#stamps.takeChanges(this.#watchPaths.flatMap(filesAt)).length > 0;
    // A live database may have been migrated at any time.
    const isStale = this.#schema?.fingerprint === undefined && Date.now() - this.#openedAt >= this.#liveMs;
    if (changed || isStale) await this.close();
    if (this.#schema) return this.#schema;
    this.#openedAt = Date.now();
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
