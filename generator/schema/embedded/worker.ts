// The entry point of the database's thread. It loads the schema unasked, while the main thread reads declarations.
import { on } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import type { PGlite } from "@electric-sql/pglite";
import { reasonOf } from "../problem.js";
import { load } from "./load.js";
import type { Reply, Request, WorkerData } from "./messages.js";
import { describe, run } from "./queries.js";
import { stubFor } from "./server-object-stubs.js";

const data = workerData as WorkerData;
const port = parentPort!;
const send = (reply: Reply): void => port.postMessage(reply);
// Listens before the schema loads: Deno drops a message that arrives while a port has no listener.
const requests = on(port, "message");

async function answer(database: PGlite, request: Request): Promise<unknown> {
  if (request.kind === "query") return (await database.query(request.sql, [...request.values])).rows;
  const description = await describe(database, request.sql);
  const stub = description.ok ? undefined : stubFor(description);
  return stub && (await run(database, stub)).ok ? answer(database, request) : description;
}

try {
  const database = await load(data, send);
  if (database) {
    await database.exec(`set search_path = ${data.loadPlan.describePath}`);
    send({ kind: "loaded" });
    for await (const [request] of requests) {
      send({ kind: "answer", value: await answer(database, request as Request) });
    }
  }
} catch (error) {
  send({ kind: "crashed", reason: reasonOf(error) });
}
