import type { Describer } from "../model/description.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { SchemaSettings } from "../model/settings.js";
import { openAnswers } from "./cache/answers.js";
import { hashOf, loadPlanKey } from "./cache/keys.js";
import { startEmbeddedEngine } from "./embedded-engine.js";
import { readLoadPlan } from "./load-plan.js";
import { LoadProgress } from "./load-progress.js";
import { describeOnDemand } from "./on-demand.js";

export { schemaWatchPaths } from "./watch-paths.js";

export interface Schema extends Describer {
  /** A hash of all that decides the answers and the warnings. A live database has none, and its answers are never cached. */
  readonly fingerprint: string | undefined;
  readonly warnings: readonly Diagnostic[];
  /** Shows the progress of work that needs the schema. While the schema loads, that is shown instead. */
  readonly progress: (activity: string) => void;
  /** A hint: start the database now, in the background, unless the cache has seen this schema and `force` is off. */
  warmUp(force?: boolean): void;
  /** Drops from memory the answers that were asked for longest ago. */
  forgetOld(): void;
  /** Writes the cache. One that cannot be written is no error. */
  save(): Promise<void>;
  /** Leaves nothing running, also in mid-boot. */
  close(): Promise<void>;
}

/** Finds and reads the schema's files, and starts nothing. Rejects with a `DiagnosticError`. */
export async function openSchema(
  settings: SchemaSettings,
  onProgress: (text: string) => void = () => {},
): Promise<Schema> {
  if (settings.database !== undefined) return liveSchema(settings.database, settings.searchPath, onProgress);
  const { cacheDirectory } = settings;
  const { loadPlan, warnings } = readLoadPlan(settings);
  const fingerprint = hashOf([loadPlanKey(loadPlan), JSON.stringify(warnings)]);
  const answers = await openAnswers(cacheDirectory, fingerprint);
  const progress = new LoadProgress(loadPlan.steps, onProgress);
  const database = describeOnDemand(async () =>
    startEmbeddedEngine({ loadPlan, fingerprint, cacheDirectory }, progress),
  );
  return {
    fingerprint,
    warnings,
    progress: progress.showWhenLoaded,
    describe: (text) => answers.remember(["statement", text], () => database.describe(text)),
    project: (sql, projection) =>
      answers.remember(["projection", sql, JSON.stringify(projection)], () => database.project(sql, projection)),
    listing: () => answers.remember(["listing"], database.listing),
    describeTable: (name) => answers.remember(["table", name], () => database.describeTable(name)),
    warmUp(force) {
      if (force || answers.isEmpty) database.warmUp();
    },
    forgetOld: answers.forgetOld,
    save: answers.save,
    close: database.close,
  };
}

function liveSchema(url: string, searchPath: readonly string[] | undefined, progress: (text: string) => void): Schema {
  const database = describeOnDemand(async (signal) => {
    progress("Connecting to the database");
    const { openLiveEngine } = await import("./live-engine.js");
    return openLiveEngine(url, searchPath, signal);
  });
  // No warming up: reading declarations blocks this thread, and would use up the connection's time limit.
  return {
    ...database,
    fingerprint: undefined,
    warnings: [],
    progress,
    warmUp() {},
    forgetOld() {},
    save: async () => {},
  };
}
