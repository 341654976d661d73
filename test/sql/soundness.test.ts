import fc from "fast-check";
import pg from "pg";
import { expect, test } from "vitest";
import { randomQuery, SPARSE_SCHEMA } from "./random-queries.js";
import { useSchema } from "./support.js";

const db = useSchema(SPARSE_SCHEMA);
const QUERIES = Number(process.env.SQLMAP_RANDOM_QUERIES ?? 300);

/** The columns that are NULL although they are "never", and the row's other values show that all their joins matched. */
function brokenPromises(columns, row) {
  const matched = columns.flatMap(({ nullability }, index) =>
    row[index] === null ? [] : nullability.nulledBy.map(({ id }) => id),
  );
  return columns
    .filter(
      ({ nullability: { own, nulledBy } }, index) =>
        row[index] === null && own === "never" && nulledBy.every(({ id }) => matched.includes(id)),
    )
    .map(({ label }) => label);
}

test("no row of a random query breaks what its description promises", async () => {
  const client = new pg.Client(db.url);
  await client.connect();
  const seen = { never: 0, nulled: 0, nulls: 0 };
  const failures = [];
  try {
    for (const stream of fc.sample(fc.infiniteStream(fc.noBias(fc.nat(9999))), { seed: 5, numRuns: QUERIES })) {
      const text = randomQuery(() => stream.next().value / 10_000);
      const { sql, columns } = await db.describe(text);
      const rows = await client.query({ text: `select distinct * from (${sql}) sample`, rowMode: "array" }).then(
        (result) => result.rows,
        // The planner refuses some FULL JOINs, and fails on a few deep nests of outer joins.
        (error) => (["0A000", "XX000"].includes(error.code) ? [] : Promise.reject(error)),
      );
      const broken = new Set(rows.flatMap((row) => brokenPromises(columns, row)));
      if (broken.size > 0) failures.push(`${[...broken]} in ${text}`);
      columns.forEach(({ nullability: { own, nulledBy } }, index) => {
        if (own !== "never" || rows.length === 0) return;
        seen[nulledBy.length === 0 ? "never" : "nulled"]++;
        if (rows.some((row) => row[index] === null)) seen.nulls++;
      });
    }
  } finally {
    await client.end();
  }
  expect(failures.sort((a, b) => a.length - b.length).slice(0, 5)).toEqual([]);
  // A walk that always says "unknown" breaks no promise either.
  expect(seen.never).toBeGreaterThan(QUERIES);
  expect(seen.nulled).toBeGreaterThan(QUERIES / 2);
  expect(seen.nulls).toBeGreaterThan(QUERIES / 4);
});
