import { Worker } from "node:worker_threads";
import type { DiagnosticError } from "../model/diagnostic.js";
import type { Reply, Request, WorkerData } from "./embedded/messages.js";
import { embeddedStopped, stepFailed } from "./embedded/problems.js";
import { suspendOptimiser } from "./embedded/tiering.js";
import type { Engine } from "./engine.js";
import type { LoadProgress } from "./load-progress.js";
import { reasonOf } from "./problem.js";

interface Caller {
  resolve(value: unknown): void;
  reject(error: DiagnosticError): void;
}

/** Starts PGlite in a thread of its own. Calls wait for the schema to load, and reject if it does not. */
export function startEmbeddedEngine(data: WorkerData, progress: LoadProgress): Engine {
  progress.start();
  const resumeOptimiser = suspendOptimiser();
  const worker = startWorker(data).once("exit", resumeOptimiser);
  const waiting: Caller[] = [];
  let failure: DiagnosticError | undefined;

  function fail(error: DiagnosticError): Promise<number> {
    failure ??= error;
    for (const caller of waiting.splice(0)) caller.reject(failure);
    return worker.terminate();
  }

  function ask<T>(request: Request): Promise<T> {
    return new Promise((resolve, reject) => {
      if (failure) return reject(failure);
      waiting.push({ resolve, reject });
      worker.postMessage(request);
    });
  }

  worker.on("message", (reply: Reply) => {
    if (reply.kind === "answer") waiting.shift()?.resolve(reply.value);
    else if (reply.kind === "refused")
      void fail(stepFailed(data.loadPlan.steps[reply.step]!, reply.refusal, data.loadPlan));
    else if (reply.kind === "crashed") void fail(embeddedStopped(reply.reason));
    else if (failure) return;
    else if (reply.kind === "loading") progress.reach(reply.step);
    else progress.finish();
  });
  worker.on("error", (error) => void fail(embeddedStopped(reasonOf(error))));
  worker.on("exit", () => void fail(embeddedStopped("its thread ended")));

  return {
    describe: (sql) => ask({ kind: "describe", sql }),
    query: (sql, values = []) => ask({ kind: "query", sql, values }),
    close: async () => void (await fail(embeddedStopped("it was closed"))),
  };
}

function startWorker(data: WorkerData): Worker {
  // The host's flags, such as a test runner's loaders, are not for this thread. PostgreSQL's parser recurses deeply.
  const options = { workerData: data, execArgv: [], resourceLimits: { stackSizeMb: 64 } };
  if (!import.meta.url.endsWith(".ts")) return new Worker(new URL("./embedded/worker.js", import.meta.url), options);
  // In sqlmap's own checkout the entry point is TypeScript, and a thread inherits no loader.
  const loader = JSON.stringify(new URL("../../node_modules/tsx/dist/esm/api/index.mjs", import.meta.url));
  const entry = JSON.stringify(new URL("./embedded/worker.ts", import.meta.url));
  const bootstrap = `import(${loader}).then((tsx) => { tsx.register(); return import(${entry}); });`;
  return new Worker(bootstrap, { ...options, eval: true });
}
