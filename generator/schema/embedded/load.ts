import { existsSync } from "node:fs";
import path from "node:path";
import type { PGlite } from "@electric-sql/pglite";
import { type ResumePoint, resumePoints } from "../cache/resume-points.js";
import { bootEmpty, bootSnapshot, saveSnapshot } from "./boot.js";
import { Loader } from "./loader.js";
import type { Reply, WorkerData } from "./messages.js";
import { run } from "./queries.js";
import { isResumable } from "./resumable.js";

/** Less work than either of these is not worth the time that saving it takes. */
const worthSaving = { ms: 1500, steps: 500 };

/** Gives a database that holds the schema, or nothing once it has sent a refusal. Runs only what no snapshot holds. */
export async function load(data: WorkerData, send: (reply: Reply) => void): Promise<PGlite | undefined> {
  const { loadPlan, fingerprint, cacheDirectory } = data;
  const { steps, modules } = loadPlan;
  const whole = path.join(cacheDirectory, `schema-${fingerprint}`);
  const loaded = await bootSnapshot([whole], modules);
  if (loaded) return loaded;

  const points = resumePoints(loadPlan, cacheDirectory);
  const started = performance.now();
  const resumed = await resume(points, modules);
  const database = resumed?.database ?? (await bootEmpty(cacheDirectory, modules));
  const first = resumed?.steps ?? 0;
  let saved = { steps: first, at: performance.now() };
  // A large snapshot takes about as long to save as to start from.
  const slowMs = Math.max(worthSaving.ms, resumed ? saved.at - started : 0);
  const isWorthSaving = (done: number): boolean =>
    done - saved.steps >= worthSaving.steps || (done > saved.steps && performance.now() - saved.at > slowMs);

  let loader = new Loader(database, loadPlan.loadPath);
  await loader.perform("reset", "");
  for (let step = first; step < steps.length; step++) {
    const { action, sql, location } = steps[step]!;
    if (step === first || location?.file !== steps[step - 1]?.location?.file) send({ kind: "loading", step });
    const outcome = await loader.perform(action, sql);
    if (!outcome.ok) return void send({ kind: "refused", step, refusal: outcome });
    if (action !== "reset") continue;
    // Each file has a new loader, as it would if the load resumed there.
    loader = new Loader(database, loadPlan.loadPath);
    const done = step + 1;
    const point = points.find((each) => each.steps === done);
    if (!point?.precedesChanges || !isWorthSaving(done)) continue;
    await run(database, "commit");
    if (await isResumable(database, steps.slice(0, done))) {
      await saveSnapshot(database, [point.snapshot]);
      saved = { steps: done, at: performance.now() };
    }
    await loader.perform("reset", "");
  }
  await run(database, "commit");
  // A database that no load can resume from still describes statements.
  if (isWorthSaving(steps.length)) await saveSnapshot(database, [whole]);
  return database;
}

/** Starts from the latest point that has a snapshot which works. */
async function resume(
  points: readonly ResumePoint[],
  modules: readonly string[],
): Promise<{ database: PGlite; steps: number } | undefined> {
  for (const { snapshot, steps } of points.toReversed()) {
    const database = existsSync(snapshot) && (await bootSnapshot([snapshot], modules));
    if (database) return { database, steps };
  }
  return undefined;
}
