import { addTypes, typeFixesIn } from "../fix/add-types.js";
import { Runner } from "../pipeline/runner.js";
import { type Report, reportOf } from "../report/report.js";
import { failed } from "../run/outcome.js";
import { diagnosticsOf } from "../run/problems.js";
import { exitCodeOf } from "./exit-code.js";
import type { GenerateFlags } from "./generate.js";
import { Terminal } from "./terminal.js";

export async function fixCommand(flags: GenerateFlags): Promise<number> {
  const terminal = new Terminal(flags.format);
  const runner = new Runner(flags, { onProgress: terminal.progress });
  const report = await fixAndGenerate(runner);
  terminal.show(report);
  await runner.close();
  terminal.clearProgress();
  return exitCodeOf(report);
}

async function fixAndGenerate(runner: Runner): Promise<Report> {
  const before = await runner.run();
  const fixed = typeFixesIn(before);
  if (fixed.length === 0) return { ...before, fixed };
  try {
    addTypes(fixed);
  } catch (thrown) {
    return { ...reportOf(failed(diagnosticsOf(thrown))), fixed: [] };
  }
  const after = await runner.run();
  // A parameter without a type is only a warning, so the first run may have changed files too.
  const written = [...new Set([...before.written, ...after.written])];
  const unchanged = after.unchanged.filter((file) => !written.includes(file));
  return { ...after, fixed, written, unchanged, removed: [...before.removed, ...after.removed] };
}
