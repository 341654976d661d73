import assert from "node:assert/strict";
import path from "node:path";
import { database } from "sqlmap";
import { afterAll, beforeAll, expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { Folder, repository, typeErrors } from "../cli/support.js";
import { createDatabase } from "../support/database.js";
import { openFallback, openPool } from "../support/drivers.js";
import { declarationsOf, queriesOf, randomRows, randomShapes, referenceFold, tableOf } from "./random-shapes.js";

const shapes = randomShapes(20_261_220, 16);
const project = new Folder();
let pool, fallback, classes, generated;

beforeAll(async () => {
  const url = await createDatabase(shapes.map(tableOf).join("\n"));
  [pool, fallback] = [openPool(url), openFallback(url)];
  project.write({
    "package.json": { type: "module" },
    "tsconfig.json": {
      extends: path.join(repository, "fixtures/tsconfig.base.json"),
      compilerOptions: { typeRoots: [path.join(repository, "node_modules/@types")] },
      include: ["shapes*.ts"],
    },
    // The rows are folded from one table that has no keys.
    "sqlmap.config.json": { allowWarnings: ["SM4040", "SM4041", "SM4042", "SM4044"] },
    "shapes.ts": shapes.map(declarationsOf).join("\n"),
  });
  expect((await generate({ cwd: project.path, database: url })).diagnostics).toEqual([]);
  classes = await import(project.at("shapes.ts"));
  generated = await import(project.at("shapes.sqlmap.ts"));
});

afterAll(async () => {
  await Promise.all([pool.close(), fallback.close()]);
  project.remove();
});

test("the output for random shapes compiles", async () => {
  expect(await typeErrors(project.path)).toBe("");
});

test.for(shapes)("generated folds and mappers agree with a naive fold: $name", async (shape) => {
  const queries = queriesOf(shape);
  const mapper = generated[`${shape.namespace}Mapper`];
  for (let seed = 1; seed <= 4; seed++) {
    const rows = randomRows(shape, seed);
    await pool.sql(`truncate ${shape.namespace}`);
    await pool.sql(
      `insert into ${shape.namespace} select * from json_populate_recordset(null::${shape.namespace}, $1)`,
      [JSON.stringify(rows)],
    );
    const folds = (nodes) => nodes.some(({ as, children }) => as !== "one" || folds(children));
    // Without a collection, nothing is folded, and each row is a result.
    const expected = folds(shape.children)
      ? referenceFold(shape, rows, classes)
      : rows.flatMap((row) => referenceFold(shape, [row], classes));
    const { db } = seed % 2 ? pool : fallback;
    const dao = generated[`create${shape.name}Dao`](db);
    for (const form of Object.keys(queries)) assert.deepEqual(inOrder(await dao[form]()), inOrder(expected));
    for (const sql of [queries.wholePath, queries.ownNamespace]) {
      assert.deepEqual(inOrder(await database(db).query(sql).list(mapper)), inOrder(expected));
    }
  }
});

/** Sets compare without regard to order, and their order is part of the result. */
function inOrder(value) {
  if (value instanceof Set) return { set: [...value].map(inOrder) };
  if (Array.isArray(value)) return value.map(inOrder);
  if (value?.key0 === undefined) return value;
  return { class: value.constructor.name, entries: Object.entries(value).map(([name, part]) => [name, inOrder(part)]) };
}
