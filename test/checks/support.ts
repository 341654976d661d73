import path from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { generate } from "../../generator/index.js";
import { Folder, repository, typeErrors } from "../cli/support.js";
import { createDatabase } from "../support/database.js";
import { openPool } from "../support/drivers.js";

const TSCONFIG = {
  extends: path.join(repository, "fixtures/tsconfig.base.json"),
  compilerOptions: { typeRoots: [path.join(repository, "node_modules/@types")] },
  include: ["*.ts"],
};

/** A case's `export` and `import` lines go at the top of its file, and the rest into the interface `Dao`. */
function fileOf(shared, source) {
  const lines = source.split("\n").map((line) => line.trim());
  const isTop = (line) => /^(export|import) /.test(line);
  const members = lines.filter((line) => !isTop(line));
  return [shared, ...lines.filter(isTop), "export interface Dao {", ...members, "}"].join("\n");
}

/** Generates once, before a suite's tests, over one file for each named case. `shared` heads every file. */
export function useCases(schema, shared, cases) {
  const project = new Folder();
  const names = Object.keys(cases);
  const stem = (name) => `case${names.indexOf(name)}`;
  let diagnostics;
  const suite = {
    of: (name) => diagnostics.filter(({ file }) => file === project.at(`${stem(name)}.ts`)),
    codesOf: (name) => suite.of(name).map(({ code }) => code),
    /** A case's DAO on the real server. There is output only if no case has an error. */
    dao: async (name, db = suite.pool.db) => (await import(project.at(`${stem(name)}.sqlmap.ts`))).createDao(db),
    module: (name) => import(project.at(`${stem(name)}.sqlmap.ts`)),
    typeErrors: () => typeErrors(project.path),
  };
  beforeAll(async () => {
    const database = await createDatabase(schema);
    suite.pool = openPool(database);
    const files = names.map((name) => [`${stem(name)}.ts`, fileOf(shared, cases[name])]);
    project.write({ "package.json": { type: "module" }, "tsconfig.json": TSCONFIG, ...Object.fromEntries(files) });
    ({ diagnostics } = await generate({ cwd: project.path, database }));
    expect(diagnostics.filter(({ file }) => !/case\d+\.ts$/.test(file ?? ""))).toEqual([]);
  });
  afterAll(async () => {
    await suite.pool.close();
    project.remove();
  });
  return suite;
}
