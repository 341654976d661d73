#!/usr/bin/env node
import { runProgram } from "./program.js";

const streams = [process.stdout, process.stderr];

// A reader that has gone away, as in `sqlmap generate | head`, is no reason to stop half way.
for (const stream of streams) stream.on("error", () => {});

async function crash(thrown: unknown): Promise<number> {
  const { showFailure } = await import("./failure.js");
  return showFailure(thrown);
}

/** Does not wait for whatever a config file has left running. */
async function exit(code: number): Promise<never> {
  await Promise.all(streams.map((stream) => new Promise((flushed) => stream.write("", flushed))));
  process.exit(code);
}

process.on("uncaughtException", (thrown) => void crash(thrown).then(exit));
await exit(await runProgram(process.argv.slice(2)).catch(crash));
