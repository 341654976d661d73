import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { project, repository, SCHEMA, TSCONFIG } from "../cli/support.js";
import { createDatabase } from "../support/database.js";

const manifest = JSON.parse(fs.readFileSync(path.join(repository, "package.json"), "utf8"));

const main = `
  import process from "node:process";
  import pg from "pg";
  import { createMovieDao } from "./movies.sqlmap.ts";
  const pool = new pg.Pool({ connectionString: process.argv[2] });
  console.log(JSON.stringify(await createMovieDao(pool).list()));
  await pool.end();`;

/** Only the JavaScript is needed, which esbuild gives in a fraction of the real build's time. */
async function install(home) {
  home.write({ "node_modules/sqlmap/package.json": manifest });
  await build({
    entryPoints: globSync("{generator,runtime,templates}/**/*.ts", { cwd: repository }),
    absWorkingDir: repository,
    outdir: home.at("node_modules/sqlmap/dist"),
  });
  for (const name of [...Object.keys(manifest.dependencies), "pg"]) {
    fs.mkdirSync(path.dirname(home.at(`node_modules/${name}`)), { recursive: true });
    fs.symlinkSync(path.join(repository, "node_modules", name), home.at(`node_modules/${name}`), "junction");
  }
}

test.for([
  ["deno", ["run", "--allow-all", "--no-lock"]],
  ["bun", ["--no-install"]],
])("%s generates with a cold cache, and runs the output", async ([runtime, flags]) => {
  const compilerOptions = { ...TSCONFIG.compilerOptions, allowImportingTsExtensions: true, noEmit: true };
  const home = project({
    "package.json": { type: "module", dependencies: { pg: "*", sqlmap: "*" } },
    "tsconfig.json": { ...TSCONFIG, compilerOptions },
    "src/main.js": main,
  });
  await install(home);
  const database = await createDatabase(`${SCHEMA} insert into movie values (7, 'Help!', 1965)`);
  const bin = path.join("node_modules/sqlmap", manifest.bin.sqlmap);
  const env = { ...process.env, XDG_CACHE_HOME: home.at(".cache"), DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
  const options = { cwd: home.path, env, timeout: 100_000 };
  const run = (...args) =>
    promisify(execFile)(path.join(repository, "node_modules/.bin", runtime), [...flags, ...args], options);
  expect(await run(bin, "generate")).toEqual({ stdout: "Wrote src/movies.sqlmap.ts.\n", stderr: "" });
  expect(await run("src/main.js", database)).toEqual({ stdout: "[7]\n", stderr: "" });
});
