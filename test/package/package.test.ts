// One file, so that the package is built once.
import fs from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { node, repository, typeErrors } from "../cli/support.js";
import { createDatabase } from "../support/database.js";
import { APPLICATION, APPLICATION_OUTPUT } from "./application.js";
import { installPacked } from "./install.js";

let home, tarball, bin;
beforeAll(() => void ({ home, tarball, bin } = installPacked()));
afterAll(() => home?.remove());

const tool = (name) => fs.realpathSync(path.join(repository, "node_modules/.bin", name));
const succeeded = (stdout = expect.any(String)) => ({ status: 0, stdout, stderr: "" });

function projectAt(name, files) {
  home.write(Object.fromEntries(Object.entries(files).map(([file, text]) => [`${name}/${file}`, text])));
  return home.at(name);
}

describe("the packed package", () => {
  test("passes publint", async () => {
    expect(await node([tool("publint"), "run", tarball, "--strict"], home.path)).toEqual(succeeded());
  });

  test("passes are-the-types-wrong", async () => {
    expect(await node([tool("attw"), tarball, "--no-definitely-typed"], home.path)).toEqual(succeeded());
  });

  test("holds no path of the machine that built it", () => {
    const files = globSync("node_modules/sqlmap/**", { cwd: home.path });
    expect(files.length).toBeGreaterThan(0);
    expect(
      files.filter((file) => [repository, home.path].some((machine) => home.read(file).includes(machine))),
    ).toEqual([]);
  });

  test("gives import and require the same exports", async () => {
    const script = `
      for (const entry of ["", "/runtime", "/config", "/generator", "/vite", "/esbuild"]) {
        const required = require("sqlmap" + entry);
        import("sqlmap" + entry).then((imported) => Object.keys(imported).forEach((name) => assert.equal(required[name], imported[name])));
      }`;
    expect(await node(["--no-warnings", "-e", script], home.path)).toEqual(succeeded(""));
  });

  test("loads nothing of the generator for an application or a config", async () => {
    const { build } = await import("esbuild");
    const stdin = {
      contents: 'export * from "sqlmap"; export * as r from "sqlmap/runtime"; export * from "sqlmap/config";',
      resolveDir: home.path,
    };
    const { metafile } = await build({
      stdin,
      absWorkingDir: home.path,
      bundle: true,
      write: false,
      metafile: true,
      platform: "node",
      external: ["pg"],
    });
    expect(
      Object.keys(metafile.inputs).filter((file) => !file.startsWith("node_modules/sqlmap/dist/runtime/")),
    ).toEqual(["node_modules/sqlmap/dist/generator/config/define.js", "<stdin>"]);
  });

  test("init, generate and tsc pass in a new CommonJS project, with no server", async () => {
    const cwd = projectAt("fresh", { "package.json": {} });
    expect(await node([bin, "init"], cwd)).toEqual(succeeded(expect.stringContaining("npx --no sqlmap generate")));
    expect(await node([bin, "generate"], cwd)).toEqual(succeeded("Wrote src/example-dao.sqlmap.ts.\n"));
    expect(await typeErrors(cwd)).toBe("");
  });
});

describe("generated output", () => {
  const strictest = {
    strict: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    noUnusedLocals: true,
  };
  const common = {
    target: "es2022",
    lib: ["es2022"],
    types: ["node"],
    skipLibCheck: true,
    rootDir: "src",
    outDir: "out",
  };
  // Each module format and each resolution meets both kinds of decorators.
  const setups = {
    "esm-nodenext": ["module", { module: "nodenext", verbatimModuleSyntax: true }],
    "cjs-nodenext": ["commonjs", { module: "nodenext", experimentalDecorators: true }],
    "esm-bundler": ["module", { module: "esnext", moduleResolution: "bundler", experimentalDecorators: true }],
    "cjs-bundler": ["commonjs", { module: "preserve" }],
  };
  const names = Object.keys(setups);
  let database;

  beforeAll(async () => {
    for (const [name, [type, options]] of Object.entries(setups)) {
      const compilerOptions = { ...strictest, ...common, ...options };
      projectAt(name, { ...APPLICATION, "package.json": { type }, "tsconfig.json": { compilerOptions } });
    }
    database = await createDatabase(APPLICATION["schema.sql"]);
    const script = `
      import { generate } from "sqlmap/generator";
      const [database, ...folders] = process.argv.slice(1);
      for (const cwd of folders) for (const { message } of (await generate({ cwd, database })).diagnostics) console.log(message);`;
    expect(await node(["--input-type=module", "-e", script, database, ...names], home.path)).toEqual(succeeded(""));
  });

  test.for([5, 6, 7])(`compiles under TypeScript %i as ${names.join(", ")}`, async (version) => {
    expect(await typeErrors(home.path, { version, args: ["--build", "--force", ...names] })).toBe("");
  });

  test.for([
    ["esm-nodenext", []],
    ["cjs-nodenext", []],
    // Without require(esm), Node loads the CommonJS copy, as Jest does.
    ["cjs-nodenext", ["--no-experimental-require-module"]],
  ])("runs as %s with the flags %j", async ([name, flags]) => {
    expect(await typeErrors(home.at(name))).toBe("");
    expect(await node(["--no-warnings", ...flags, "out/main.js", database], home.at(name))).toEqual(
      succeeded(APPLICATION_OUTPUT),
    );
  });
});
