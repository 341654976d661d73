import { expect, test } from "vitest";
import { dataOf, fieldsOf, keyOf, ownFields, randomQueries, randomTables, schemaOf } from "./random-joins.js";
import { useCases } from "./support.js";

const SEED = Number(process.env.SEED ?? 20_261_220);
const tables = randomTables(SEED, 12);
const queries = randomQueries(SEED, 160, tables);
const suite = useCases(
  schemaOf(tables),
  "",
  Object.fromEntries(queries.map(({ source }, index) => [`q${index}`, source])),
);

const agree = (names, object, node, row) => names.every((name) => object[name] === row[node.prefix + name]);

/** The row's values stand in one of the objects, and so on for each child that the row has. */
function expectKept(objects, node, row, sql) {
  if (node.above && ownFields.every((name) => row[node.prefix + name] === null)) return;
  const object = objects.find((one) => agree(keyOf(node), one, node, row));
  if (!object || !agree(fieldsOf(node), object, node, row))
    expect.fail(`${node.name} of ${JSON.stringify(row)} is lost by\n${sql}`);
  for (const child of node.children) expectKept([object[child.name] ?? []].flat(), child, row, sql);
}

test("where the build is silent, a fold loses and merges nothing", async () => {
  // Joined siblings are slow, but must fold as well as any other join.
  const silent = [...queries.keys()].filter((index) => suite.codesOf(`q${index}`).every((code) => code === "SM4052"));
  const daos = await Promise.all(silent.map((index) => suite.dao(`q${index}`)));
  let compared = 0;
  for (let round = 0; round < 12; round++) {
    await suite.pool.sql(dataOf(tables, SEED + round));
    for (const [position, index] of silent.entries()) {
      const { sql, whole, root, source } = queries[index];
      // Two keys for a to-one child are an error, which loses nothing silently.
      const roots = await daos[position]
        .q()
        .catch((error) => void expect(error.message).toContain("two different keys"));
      if (!roots) continue;
      const onPage = (row) => roots.some((one) => agree(keyOf(root), one, root, row));
      const rows = [...(await suite.pool.sql(sql)), ...(await suite.pool.sql(whole)).filter(onPage)];
      for (const row of rows) expectKept(roots, root, row, source);
      compared += rows.length;
    }
  }
  expect(silent.length).toBeGreaterThan(queries.length / 10);
  expect(compared).toBeGreaterThan(500);
});
