import fs from "node:fs";
import { globSync } from "tinyglobby";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { runOnce, Runner } from "../../generator/pipeline/runner.js";
import { dao, Folder, SCHEMA, TSCONFIG } from "./support.js";

const OUTPUT = "src/movies.sqlmap.ts";
const dir = new Folder();

// The steps build on each other, and keep to one statement, so that the database seldom boots.
beforeAll(() => {
  dir.write({
    "package.json": { type: "module" },
    "tsconfig.json": TSCONFIG,
    "schema.sql": SCHEMA,
    "sqlmap.config.ts": `export default { naming: "own", namingStrategies: { own: () => process.env.COLUMN ?? "id" } };`,
    "shared/movie.ts": "export interface Movie { first: number }",
    "src/later.ts": "export {};",
    "src/movies.ts": `import type { Movie } from "../shared/movie.js";\n${dao("select * from movie", "Movie")}`,
  });
});
afterAll(() => dir.remove());

async function run(mode = {}) {
  const activities = new Set();
  const report = await runOnce(
    { cwd: dir.path },
    { ...mode, onProgress: (text) => activities.add(text.split(" ")[0]) },
  );
  return { ...report, written: dir.relative(report.written), activities: [...activities] };
}

test("an unchanged project needs neither the compiler, the database nor the formatter", async () => {
  expect(await run()).toMatchObject({
    ok: true,
    activities: expect.arrayContaining(["Reading", "Starting", "Formatting"]),
  });
  expect(await run()).toMatchObject({ ok: true, written: [], activities: [] });
  const before = dir.snapshot();
  expect(await run({ check: true })).toMatchObject({ ok: true, activities: [] });
  expect(dir.snapshot()).toEqual(before);
});

test("deleted and edited output is restored from the cache", async () => {
  const text = dir.read(OUTPUT);
  for (const damage of [() => dir.remove(OUTPUT), () => dir.write({ [OUTPUT]: `${text}// mine\n` })]) {
    damage();
    expect(await run()).toMatchObject({ written: [OUTPUT], activities: [] });
    expect(dir.read(OUTPUT)).toBe(text);
  }
});

test.for([
  ["Prettier's settings", { ".prettierrc": { useTabs: true } }, [OUTPUT]],
  ["an imported type", { "shared/movie.ts": "export interface Movie { second: number }" }, [OUTPUT]],
  ["a new file", { "src/new.ts": dao("select * from movie", "{ a: number }") }, ["src/new.sqlmap.ts"]],
  ["a file that gains a DAO", { "src/later.ts": dao("select * from movie", "{ a: number }") }, ["src/later.sqlmap.ts"]],
])("it sees %s", async ([, files, written]) => {
  dir.write(files);
  expect(await run()).toMatchObject({ ok: true, written, activities: expect.not.arrayContaining(["Starting"]) });
});

test("it sees a naming strategy whose text is the same but whose answer is not", async () => {
  vi.stubEnv("COLUMN", "release_year");
  expect((await run().finally(vi.unstubAllEnvs)).written).toContain(OUTPUT);
  expect((await run()).written).toContain(OUTPUT);
});

test("it sees the tsconfig", async () => {
  dir.write({ "lib/more.ts": dao("select * from movie", "{ a: number }") });
  expect((await run()).written).toEqual([]);
  dir.write({ "tsconfig.json": { ...TSCONFIG, include: ["src", "lib"] } });
  expect((await run()).written).toEqual(["lib/more.sqlmap.ts"]);
});

test("it keeps no result whose files changed before it was stored", async () => {
  dir.write({ "src/new.ts": dao("select * from movie", "{ b: number }") });
  const runner = new Runner({ cwd: dir.path });
  await runner.run();
  const shared = dir.read("shared/movie.ts");
  dir.remove("shared/movie.ts");
  await runner.close();
  expect((await run()).ok).toBe(false);
  dir.write({ "shared/movie.ts": shared });
  expect((await run()).ok).toBe(true);
});

test("a damaged cache is rebuilt", async () => {
  for (const file of globSync("node_modules/.cache/sqlmap/*/{analysis,formatted,readings-*}", {
    cwd: dir.path,
    absolute: true,
  })) {
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replaceAll("MovieDao", "Damaged!"));
  }
  expect(await run()).toMatchObject({
    ok: true,
    written: [],
    activities: expect.arrayContaining(["Loading", "Formatting"]),
  });
  expect((await run()).activities).toEqual([]);
});

test("it sees the schema, whose change needs no compiler", async () => {
  dir.write({ "schema.sql": SCHEMA.replace("id integer", "id bigint") });
  const report = await run();
  expect(report).toMatchObject({ ok: true, activities: expect.not.arrayContaining(["Reading"]) });
  expect(report.written).toContain(OUTPUT);
  dir.write({ "shared/movie.ts": "export interface Movie { first: boolean }" });
  expect((await run()).ok).toBe(false);
});
