import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { createDatabase } from "../support/database.js";
import { COMMAND, dao, node, project, repository, SCHEMA } from "./support.js";

let database;
beforeAll(async () => void (database = await createDatabase(SCHEMA)));
const sqlmap = (cwd, ...args) => node([...COMMAND, ...args], cwd, { FORCE_COLOR: "1", NO_COLOR: undefined, CI: "1" });

function start(cwd, ...args) {
  const child = spawn(process.execPath, [...COMMAND, ...args], { cwd });
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

test("--version and --help", async () => {
  const { version } = JSON.parse(fs.readFileSync(`${repository}/package.json`, "utf8"));
  expect(await sqlmap(repository, "--version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  expect(await sqlmap(repository, "generate", "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("--check"),
  });
});

test.for([
  [[], /Usage/],
  [["genrate"], /Did you mean generate/],
  [["generate", "--watch", "--check"], /cannot be used with/],
  [["generate", "--databse=postgres://me:hunter2@db/app"], /me:\*\*\*@db/],
  [["generate", "--config", "nowhere.ts"], /^error SM6001: /],
  [["generate", "--database", "localhost"], /^error SM5020: /],
])("bad usage ends with 2: %j", async ([args, words]) => {
  expect(await sqlmap(project().path, ...args)).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(words),
  });
});

test("a mistake is shown in place on standard error, without colour in a pipe", async () => {
  const { status, stdout, stderr } = await sqlmap(
    project({ "src/movies.ts": dao("select nmae from movie") }).path,
    "generate",
    "--database",
    database,
  );
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toMatch(/^src\/movies\.ts:2:24 - error SM2\d+: /);
  expect(stderr).toContain("> 2 |   /** @SqlQuery select nmae from movie */\n    |                        ^^^^\n");
  expect(stderr).toMatch(/\n\nFound 1 error\. Nothing was written\.\n$/);
  expect(stderr).not.toContain("\x1b");
});

test("--format json prints one object on standard output", async () => {
  const { status, stdout, stderr } = await sqlmap(
    project().path,
    "generate",
    "--check",
    "--format",
    "json",
    "--database",
    database,
  );
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
  const place = { file: "src/movies.sqlmap.ts", line: 1, column: 1, endLine: 1, endColumn: 1 };
  const words = { code: "SM6014", severity: "error", message: expect.any(String), remedy: expect.any(String) };
  expect(JSON.parse(stdout)).toEqual({
    ok: false,
    diagnostics: [{ ...words, ...place }],
    written: [],
    removed: [],
    unchanged: [],
  });
});

test("closed pipes do not stop a run, and the password stays out of the cache", async () => {
  const dir = project();
  const child = start(dir.path, "generate", "--database", database);
  child.stdout.destroy();
  child.stderr.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(dir.has("src/movies.sqlmap.ts")).toBe(true);
  expect(Object.keys(dir.snapshot()).filter((name) => dir.read(name).includes(":postgres@"))).toEqual([]);
});

test.for(["SIGINT", "SIGTERM"])("--watch leaves cleanly on %s", async (signal) => {
  const child = start(project({ "sqlmap.config.json": "{" }).path, "generate", "--watch", "--format", "json");
  const [line] = await once(child.stdout, "data");
  expect(JSON.parse(line).ok).toBe(false);
  child.kill(signal);
  expect(await once(child, "exit")).toEqual([0, null]);
});
