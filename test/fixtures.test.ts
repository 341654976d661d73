// Replays each project under fixtures/ through the real pipeline. `-u` rewrites what is expected.
import fs from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { describe, expect, test } from "vitest";
import { runOnce } from "../generator/pipeline/runner.js";
import { prettyDiagnostics } from "../generator/report/pretty.js";
import { repository, typeErrors } from "./cli/support.js";

const projectsIn = (folder) =>
  globSync("*/tsconfig.json", { cwd: path.join(repository, folder) })
    .map((file) => path.dirname(file))
    .sort()
    .map((name) => [name, path.join(repository, folder, name)]);

/** Messages show paths from the working folder, so the run happens in the project's. */
async function generateIn(cwd, mode) {
  process.chdir(cwd);
  const report = await runOnce({ cwd }, mode).finally(() => process.chdir(repository));
  return { ...report, printed: prettyDiagnostics(report.diagnostics, { cwd }) };
}

describe("projects", () => {
  test.for(projectsIn("fixtures"))("%s", async ([, cwd]) => {
    const updating = expect.getState().snapshotState.snapshotUpdateState === "all";
    const { printed, written, unchanged } = await generateIn(cwd, { check: !updating });
    expect(printed).toBe("");
    expect([...written, ...unchanged]).not.toEqual([]);
    expect(await typeErrors(cwd)).toBe("");
  });
});

describe("errors", () => {
  test.for(projectsIn("fixtures/errors"))("%s", async ([, cwd]) => {
    const { ok, printed } = await generateIn(cwd, {});
    const outputs = globSync("**/*.sqlmap.*", { cwd, absolute: true }).filter((file) =>
      fs.readFileSync(file, "utf8").startsWith("// Generated"),
    );
    expect({ ok, outputs }).toEqual({ ok: false, outputs: [] });
    expect(printed).not.toContain(repository);
    expect(printed).not.toContain("SM6099");
    await expect(printed).toMatchFileSnapshot(path.join(cwd, "expected-errors.txt"));
  });
});
