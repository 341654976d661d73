import * as esbuild from "esbuild";
import * as vite from "vite";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import esbuildPlugin from "../../generator/plugin/esbuild.js";
import vitePlugin from "../../generator/plugin/vite.js";
import { createDatabase } from "../support/database.js";
import { dao, project, repository, SCHEMA } from "./support.js";

const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });
const MISTAKE = { "src/movies.ts": dao("select nmae from movie") };
const app = (files = {}) =>
  project({ "src/main.ts": 'export { createMovieDao } from "./movies.sqlmap.js";', ...files });

let database;
beforeAll(async () => void (database = await createDatabase(SCHEMA)));

/** The declarations are imported only as types, so the bundler would not see them change by itself. */
async function expectRebuilds(dir, bundle) {
  await until(() => expect(dir.read(bundle)).toContain("select id from movie"));
  dir.write({ "src/movies.ts": dao("select release_year from movie") });
  await until(() => expect(dir.read(bundle)).toContain("select release_year from movie"));
}

describe("esbuild", () => {
  const options = (dir) => ({
    absWorkingDir: dir.path,
    entryPoints: ["src/main.ts"],
    outfile: "out/main.js",
    bundle: true,
    packages: "external",
    logLevel: "silent",
    plugins: [esbuildPlugin({ database })],
  });

  test("a build generates first", async () => {
    const dir = app();
    expect((await esbuild.build(options(dir))).warnings).toEqual([]);
    expect(dir.read("out/main.js")).toContain("select id from movie");
  });

  test("a mistake fails the build, at its place", async () => {
    const { errors } = await esbuild.build(options(app(MISTAKE))).catch((failure) => failure);
    expect(errors).toContainEqual(
      expect.objectContaining({
        text: expect.stringMatching(/^SM2/),
        location: expect.objectContaining({ file: "src/movies.ts", line: 2 }),
      }),
    );
    const { lineText, column, length } = errors.find(({ text }) => text.startsWith("SM2")).location;
    expect(lineText.slice(column, column + length)).toBe("nmae");
  });

  test("watch mode recovers from a mistake at the start, and follows declarations", async () => {
    const dir = app(MISTAKE);
    const ends = [];
    const settings = options(dir);
    settings.plugins.push({ name: "ends", setup: (build) => build.onEnd((result) => void ends.push(result)) });
    const context = await esbuild.context(settings);
    onTestFinished(() => context.dispose());
    await context.watch();
    await until(() => expect(ends).not.toEqual([]));
    await expectRebuilds(dir.write({ "src/movies.ts": dao() }), "out/main.js");
  });
});

describe("vite", () => {
  const options = (dir, build = {}) => ({
    root: dir.path,
    configFile: false,
    logLevel: "silent",
    plugins: [vitePlugin({ database })],
    resolve: { alias: { "sqlmap/runtime": `${repository}/runtime/generated.ts` } },
    build: { ssr: "src/main.ts", outDir: "out", ...build },
  });

  test("a build generates first", async () => {
    const dir = app();
    await vite.build(options(dir));
    expect(dir.read("out/main.js")).toContain("select id from movie");
  });

  test("a mistake fails the build", async () => {
    await expect(vite.build(options(app(MISTAKE)))).rejects.toThrow(/movies\.ts:2:24 - error SM2/);
  });

  test("build --watch follows declarations", async () => {
    const dir = app();
    const watcher = await vite.build(options(dir, { watch: {} }));
    onTestFinished(() => watcher.close());
    await new Promise((built) => watcher.on("event", ({ code }) => code === "END" && built()));
    await expectRebuilds(dir, "out/main.js");
  });

  test("the dev server starts despite a mistake, and serves what the mended file gives", async () => {
    const dir = app(MISTAKE);
    const errors = [];
    const customLogger = { ...vite.createLogger("silent"), error: (text) => errors.push(text) };
    const server = await vite.createServer({
      ...options(dir),
      customLogger,
      server: { middlewareMode: true, ws: false },
    });
    onTestFinished(() => server.close());
    expect(errors).toEqual([expect.stringContaining("error SM2")]);
    dir.write({ "src/movies.ts": dao() });
    await until(() => expect(dir.has("src/movies.sqlmap.ts")).toBe(true));
    expect((await server.transformRequest("/src/movies.sqlmap.ts", { ssr: true })).code).toContain(
      "select id from movie",
    );
  });
});
