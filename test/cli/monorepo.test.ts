import fs from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { createDatabase } from "../support/database.js";
import { codesOf, dao, folder, project, TSCONFIG, typeErrors } from "./support.js";

let database;
beforeAll(async () => {
  database = await createDatabase(
    "create table movie (id integer primary key, name text not null, secret text not null);",
  );
});

const OUTPUT = "store/src/index.sqlmap.ts";

function member(name, references = [], options = {}) {
  const compilerOptions = { ...TSCONFIG.compilerOptions, composite: true, rootDir: "src", outDir: "dist", ...options };
  return {
    [`${name}/package.json`]: {
      name,
      type: "module",
      exports: { types: "./dist/index.d.ts", default: "./dist/index.js" },
    },
    [`${name}/tsconfig.json`]: { compilerOptions, include: ["src"], references: references.map((path) => ({ path })) },
  };
}

function workspace(references) {
  const dir = folder({
    ...member("model", [], { removeComments: true, paths: { "@/*": ["./src/*"] } }),
    ...member("store", references),
    "model/src/index.ts": 'export * from "@/movie.js";',
    "model/src/movie.ts": `export class Movie {
      /** @ColumnName("name") */ title = "";
      /** @Ignore */ secret = "";
    }`,
    "store/src/index.ts": `import type { Movie } from "model";\n${dao("select * from movie", "Movie")}`,
  });
  fs.mkdirSync(dir.at("store/node_modules"));
  fs.symlinkSync(dir.at("model"), dir.at("store/node_modules/model"), "junction");
  return dir;
}

test.for([
  ["referenced", ["../model"]],
  ["only linked", []],
])("a package that is %s is read from its source, built or not", async ([, references]) => {
  const dir = workspace(references);
  expect(codesOf(await generate({ cwd: dir.at("store"), database }))).toEqual([]);
  const output = dir.read(OUTPUT);
  expect(output).toContain('import { Movie } from "model"');
  expect(output).toContain("title");
  expect(output).not.toContain("secret");

  expect(await typeErrors(dir.at("model"))).toBe("");
  expect(dir.read("model/dist/movie.d.ts")).not.toContain("@Ignore");
  expect(await generate({ cwd: dir.at("store"), database, check: true })).toMatchObject({ ok: true });

  dir.write({ "model/src/movie.ts": dir.read("model/src/movie.ts").replace("/** @Ignore */", "") });
  await generate({ cwd: dir.at("store"), database });
  expect(dir.read(OUTPUT)).toContain("secret");
});

test("a run at the root keeps the output of a package that it does not read", async () => {
  const dir = folder({
    "tsconfig.json": { files: [], references: [{ path: "app" }] },
    ...member("app", ["../store"]),
    ...member("store"),
    "app/src/index.ts": dao(),
    "store/src/index.ts": dao(),
  });
  await generate({ cwd: dir.at("store"), database });
  const { written, removed } = await generate({ cwd: dir.path, database });
  expect([dir.relative(written), removed]).toEqual([["app/src/index.sqlmap.ts"], []]);
  expect(dir.has(OUTPUT)).toBe(true);
});

test("a JSON config may have comments and trailing commas", async () => {
  const dir = project({ "sqlmap.config.json": '{\n  // Nothing\n  "include": ["lib/**/*.ts",], /* here */\n}' });
  expect(codesOf(await generate({ cwd: dir.path, database }))).toEqual(["SM6020"]);
});
