// One file, so that the package is built once.
import fs from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { folder, node, repository, typeErrors } from "../cli/support.js";
import { createDatabase } from "../support/database.js";
import { APPLICATION, APPLICATION_OUTPUT } from "./application.js";
import { installPacked } from "./install.js";
import * as copy from "./runtime-copy.js";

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

describe("a project with its own copy of the runtime", () => {
  const generate = async (cwd, ...flags) => {
    const { status, stdout, stderr } = await node([bin, "generate", ...flags], cwd);
    return { status, codes: (stdout + stderr).match(/SM\d{4}(?=:)/g) ?? [] };
  };
  const tsconfig = (options) => ({ compilerOptions: { ...copy.STRICTEST, ...options }, include: ["src"] });
  const modern = { module: "nodenext", target: "es2022", verbatimModuleSyntax: true, erasableSyntaxOnly: true };
  const style = { semi: false, singleQuote: true, useTabs: true };
  let cwd, url;

  beforeAll(async () => {
    url = await createDatabase(copy.SCHEMA);
    cwd = projectAt("copy", {
      ...copy.SOURCES,
      "package.json": { type: "module" },
      "tsconfig.json": tsconfig({ ...modern, isolatedDeclarations: true }),
      "old.json": tsconfig({ module: "commonjs", target: "es2018", useDefineForClassFields: false, outDir: "old" }),
      ".prettierrc": style,
      "src/db/sqlmap/notes.ts": "export {};",
    });
    expect(await generate(cwd, "--database", url)).toEqual({ status: 0, codes: [] });
  });

  test.each([
    ["module", 7, "tsconfig.json", "dist"],
    ["commonjs", 5, "old.json", "old"],
  ])("builds as %s with TypeScript %i, and runs with pg alone", async (type, version, config, outDir) => {
    expect(await typeErrors(cwd, { version, args: ["-p", config] })).toBe("");
    const server = folder({ "package.json": { type } });
    fs.cpSync(path.join(cwd, outDir), server.at("dist"), { recursive: true });
    fs.mkdirSync(server.at("node_modules"));
    fs.symlinkSync(path.join(repository, "node_modules/pg"), server.at("node_modules/pg"), "junction");
    expect(await node(["dist/main.js", url], server.path)).toEqual(succeeded(copy.OUTPUT));
  });

  test("is left alone by Prettier", async () => {
    const { check } = await import("prettier");
    for (const name of ["index", "generated", "code", "types"]) {
      const text = home.read(`copy/src/db/sqlmap/${name}.ts`);
      expect(await check(text, { parser: "typescript", ...style }), name).toBe(true);
    }
  });

  test("adds little to a bundle that uses little", async () => {
    const { build } = await import("esbuild");
    const stdin = { contents: 'export { NoRowsError } from "./src/db/sqlmap/index.ts";', resolveDir: cwd };
    const options = { bundle: true, minify: true, write: false, format: "esm", platform: "node", packages: "external" };
    const { outputFiles } = await build({ stdin, ...options });
    expect(outputFiles[0].text.length).toBeLessThan(5000);
  });

  test("is checked and rewritten, and never replaces a file of the user's", async () => {
    const code = home.read("copy/src/db/sqlmap/code.ts");
    home.write({
      "copy/src/db/sqlmap/code.ts": `${code}// of another release\n`,
      "copy/src/value.ts": 'export { configure } from "sqlmap";',
      "copy/src/type.ts": 'import { Database } from "sqlmap"; export type { Options } from "sqlmap";',
    });
    const checked = await generate(cwd, "--check", "--database", url);
    expect([checked.status, checked.codes.sort()]).toEqual([1, ["SM6013", "SM6031"]]);
    expect(await generate(cwd, "--database", url)).toEqual({ status: 0, codes: ["SM6031"] });
    expect(home.read("copy/src/db/sqlmap/code.ts")).toBe(code);
    expect(home.read("copy/src/db/sqlmap/notes.ts")).toBe("export {};");

    home.write({ "copy/src/db/sqlmap/index.ts": "export const mine = 1;" });
    expect(await generate(cwd)).toEqual({ status: 1, codes: ["SM6030"] });
    expect(home.read("copy/src/db/sqlmap/index.ts")).toBe("export const mine = 1;");
  });
});
