// The entry point of the database's thread. It loads the schema unasked, while the main thread reads declarations.
import { on } from "node:events";
import path from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import type { PGlite } from "@electric-sql/pglite";
import { reasonOf } from "../problem.js";
import { bootEmpty, bootSnapshot, saveSnapshot } from "./boot.js";
import { Loader } from "./loader.js";
import type { Reply, Request, WorkerData } from "./messages.js";
import { describe, run } from "./queries.js";
import { stubFor } from "./server-object-stubs.js";

/** A schema that loads faster than this is not worth the time that saving it takes. */
const slowLoadMs = 2000;

const { loadPlan, fingerprint, cacheDirectory } = workerData as WorkerData;
const port = parentPort!;
const send = (reply: Reply): void => port.postMessage(reply);

async function load(): Promise<PGlite | undefined> {
  const snapshot = [path.join(cacheDirectory, `schema-${fingerprint}`)];
  const saved = await bootSnapshot(snapshot, loadPlan.modules);
  if (saved) return saved;
  const database = await bootEmpty(cacheDirectory, loadPlan.modules);
  send({ kind: "progress", text: "Loading the schema" });
  const started = performance.now();
  const loader = new Loader(database, loadPlan.loadPath);
  await loader.perform("reset", "");
  for (const [step, { action, sql }] of loadPlan.steps.entries()) {
    const outcome = await loader.perform(action, sql);
    if (!outcome.ok) return void send({ kind: "refused", step, refusal: outcome });
  }
  await run(database, "commit");
  if (performance.now() - started > slowLoadMs) await saveSnapshot(database, snapshot);
  return database;
}

async function answer(database: PGlite, request: Request): Promise<unknown> {
  if (request.kind === "query") return (await database.query(request.sql, [...request.values])).rows;
  const description = await describe(database, request.sql);
  const stub = description.ok ? undefined : stubFor(description);
  return stub && (await run(database, stub)).ok ? answer(database, request) : description;
}

try {
  const database = await load();
  if (database) {
    await database.exec(`set search_path = ${loadPlan.describePath}`);
    for await (const [request] of on(port, "message")) {
      send({ kind: "answer", value: await answer(database, request as Request) });
    }
  }
} catch (error) {
  send({ kind: "crashed", reason: reasonOf(error) });
}
