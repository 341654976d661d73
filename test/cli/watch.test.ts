import fs from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { Runner } from "../../generator/pipeline/runner.js";
import { Watcher } from "../../generator/watch/watcher.js";
import { createDatabase } from "../support/database.js";
import { codesOf, dao, project, SCHEMA, TSCONFIG } from "./support.js";

const OUTPUT = "src/movies.sqlmap.ts";
const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

function watch(options) {
  const seen = { reports: [], activities: [] };
  const runner = new Runner(options, { watch: true, onProgress: (text) => seen.activities.push(text) });
  const watcher = new Watcher(runner, (report) => seen.reports.push(report));
  onTestFinished(() => watcher.close());
  return { ...seen, codes: () => codesOf(seen.reports.at(-1)) };
}

test("it follows declarations, types, SQL files and output, and redoes only what changed", async () => {
  const dir = project({
    "src/movies.ts": `import type { Movie } from "./types.js";\n${dao('({ file: "./list.sql" })', "Movie").replace("Query (", "Query(")}`,
    "src/types.ts": "export interface Movie { id: number }",
    "src/list.sql": "select id, name from movie",
    "src/other.ts": dao(),
  });
  const { activities, codes } = watch({ cwd: dir.path });
  await until(() => expect(dir.read(OUTPUT)).toContain("select id, name"));

  activities.length = 0;
  dir.write({ "src/types.ts": "export interface Movie { id: number; name: string; releaseYear?: number }" });
  dir.write({ "src/list.sql": "select id, name, release_year from movie" });
  await until(() => expect(dir.read(OUTPUT)).toContain("releaseYear"));
  expect(activities.filter((text) => text.includes("2/2"))).toEqual([]);

  for (const limit of [1, 2]) {
    dir.write({ "src/.other.tmp": dao(`select id from movie limit ${limit}`) });
    fs.renameSync(dir.at("src/.other.tmp"), dir.at("src/other.ts"));
    await until(() => expect(dir.read("src/other.sqlmap.ts")).toContain(`limit ${limit}`));
  }

  dir.remove("src/list.sql");
  await until(() => expect(codes()).toHaveLength(1));
  dir.write({ "src/list.sql": "select id, name from movie where id > 7" });
  await until(() => expect(dir.read(OUTPUT)).toContain("id > 7"));

  dir.remove(OUTPUT);
  await until(() => expect(dir.has(OUTPUT)).toBe(true));

  fs.mkdirSync(dir.at("src/moved"));
  fs.renameSync(dir.at("src/other.ts"), dir.at("src/moved/renamed.ts"));
  await until(() =>
    expect([dir.has("src/other.sqlmap.ts"), dir.has("src/moved/renamed.sqlmap.ts")]).toEqual([false, true]),
  );

  dir.write({ "src/new.ts": dao("select id from song") });
  await until(() => expect(codes()).toHaveLength(1));
  dir.remove("schema.sql");
  dir.write({ "migrations/1_all.sql": `${SCHEMA} create table song (id integer primary key);` });
  await until(() => expect(dir.has("src/new.sqlmap.ts")).toBe(true));

  dir.write({ "migrations/2_later.js": "" });
  await until(() => expect(codes()).toEqual(["SM5004"]));
  fs.renameSync(dir.at("migrations/2_later.js"), dir.at("migrations/2_later.pgsql"));
  await until(() => expect(codes()).toEqual([]));
  dir.write({ "migrations/2_later.pgsql": "drop table song;" });
  await until(() => expect(codes()).toEqual(["SM2001"]));
});

test("a new file makes only those be read again whose imports or globals it changes", async () => {
  const dir = project({
    "tsconfig.json": { ...TSCONFIG, compilerOptions: { ...TSCONFIG.compilerOptions, module: "preserve" } },
    "src/a.ts": `import type { Movie } from "./types";\n${dao("select * from movie", "Movie")}`,
    "src/types/index.ts": "export interface Movie { id: number }",
  });
  const activities = [];
  const options = { cwd: dir.path, database: await createDatabase(SCHEMA) };
  const runner = new Runner(options, { watch: true, onProgress: (text) => activities.push(text) });
  onTestFinished(() => runner.close());
  async function readAfter(files) {
    activities.length = 0;
    dir.write(files);
    expect(codesOf(await runner.run())).toEqual([]);
    return activities.filter((text) => text.startsWith("Reading")).map((text) => /\d+\/\d+/.exec(text)[0]);
  }
  await readAfter({});
  await readAfter({});
  expect(await readAfter({ "src/z.ts": dao() })).toEqual(["3/3"]);
  expect(await readAfter({ "src/types.ts": "export interface Movie { name: string }" })).toEqual(["1/3"]);
  expect(dir.read("src/a.sqlmap.ts")).toContain("name: row.text");
  expect(await readAfter({ "src/global.ts": "interface Window { id: number }" })).toHaveLength(3);
});

test("it follows the config and what that imports, the tsconfig and Prettier's settings, from a start with errors", async () => {
  const dir = project({
    "app/sqlmap.config.ts": "export default {",
    "app/src/movies.ts": dao(),
    "app/tsconfig.json": "{ nonsense",
  });
  const output = `app/${OUTPUT}`;
  const { codes } = watch({ cwd: dir.at("app"), database: await createDatabase(SCHEMA) });
  await until(() => expect(codes()).toEqual(["SM6003"]));

  dir.write({
    "shared.js": "export default { naming: 'none' };",
    "app/sqlmap.config.ts": "export { default } from '../shared.js';",
  });
  await until(() => expect(codes()).toEqual(["SM6006"]));
  dir.write({ "shared.js": "export default {};" });
  await until(() => expect(codes()).toEqual(["SM1001"]));
  dir.write({ "app/tsconfig.json": TSCONFIG });
  await until(() => expect(dir.has(output)).toBe(true));

  dir.write({ "app/.prettierrc": { singleQuote: true } });
  await until(() => expect(dir.read(output)).toContain("'sqlmap/runtime'"));
  dir.write({ "app/tsconfig.json": { ...TSCONFIG, include: ["src", "../src"] } });
  await until(() => expect(dir.has(OUTPUT)).toBe(true));
  dir.write({ "src/outside.ts": dao() });
  await until(() => expect(dir.has("src/outside.sqlmap.ts")).toBe(true));
});
