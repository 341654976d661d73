import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { codesOf, project } from "../cli/support.js";
import { createDatabase } from "../support/database.js";

async function generateChain(length, sql) {
  const links = Array.from(
    { length },
    (_, n) => `export interface T${n} { id: number; ${n < length - 1 ? `n${n + 1}?: T${n + 1}` : ""} }`,
  );
  const dao = `export interface Dao {\n/** @SqlQuery ${sql} */\nfind(): Promise<T0>;\n}`;
  const { path } = project({ "src/movies.ts": [...links, dao].join("\n") });
  return codesOf(await generate({ cwd: path, database: await createDatabase() }));
}

const labels = (depth) => `select ${Array.from({ length: depth }, (_, n) => (n === 0 ? "1 as id" : `1 as n${n}$id`))}`;

test("rows may nest 64 deep, and no deeper", async () => {
  expect([await generateChain(64, labels(64)), await generateChain(65, labels(65))]).toEqual([[], ["SM4019"]]);
});

test("JSON has no such limit", async () => {
  expect(await generateChain(600, "select current_setting('app.chain')::jsonb")).toEqual([]);
});
