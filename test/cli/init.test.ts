import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { initProject } from "../../generator/init/init.js";
import { createDatabase } from "../support/database.js";
import { folder, SCHEMA } from "./support.js";

async function init(dir) {
  const created = [];
  await initProject(dir.path, (name, existed) => existed || created.push(name));
  return created.sort();
}

const tsconfig = (rest, options = {}) => ({ compilerOptions: { lib: ["es2022"], types: [], ...options }, ...rest });

test.for([
  ["an empty folder", {}, ["package.json", "schema.sql", "sqlmap.config.ts", "src/example-dao.ts", "tsconfig.json"]],
  [
    "a project with migrations",
    { "package.json": {}, "tsconfig.json": tsconfig({ include: ["lib"] }), "db/migrations/1_all.sql": SCHEMA },
    ["lib/example-dao.ts", "sqlmap.config.ts"],
  ],
  [
    "a project that would compile its config",
    { "package.json": {}, "tsconfig.json": tsconfig({}, { rootDir: "app" }), "schema.sql": SCHEMA },
    ["app/example-dao.ts", "sqlmap.config.json"],
  ],
  [
    "a project that lists its files",
    { "package.json": {}, "tsconfig.json": tsconfig({ files: ["main.ts"] }), "main.ts": "" },
    ["schema.sql", "sqlmap.config.ts", "src/example-dao.ts"],
  ],
  [
    "a project with a config",
    { "package.json": {}, "app.json": tsconfig({}), "sqlmap.config.json": { tsconfig: "app.json", schema: "my.sql" } },
    ["src/example-dao.ts"],
  ],
])("%s gets what it lacks, once, and generates", async ([, files, created]) => {
  const dir = folder(files);
  const before = dir.snapshot();
  expect(await init(dir)).toEqual(created);
  const after = dir.snapshot();
  expect(after).toMatchObject(before);
  for (const name of created.filter((name) => name.startsWith("sqlmap.config")))
    expect(dir.read(name)).toMatch(/strict"?: true/);
  expect(await init(dir)).toEqual([]);
  expect(dir.snapshot()).toEqual(after);
  const database = await createDatabase(dir.has("schema.sql") ? dir.read("schema.sql") : "");
  expect(await generate({ cwd: dir.path, database })).toMatchObject({ diagnostics: [], written: [expect.any(String)] });
});
