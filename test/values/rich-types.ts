// A project with ranges, hstore and Temporal, and seeded values for it.
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { Temporal } from "temporal-polyfill";
import { generate } from "../../generator/index.js";
import { Folder, repository } from "../cli/support.js";

/** Generates over `files`, in a folder that sees the repository's packages. */
export async function richProject(files, options) {
  const project = new Folder().write({
    "package.json": { type: "module" },
    "tsconfig.json": {
      extends: path.join(repository, "fixtures/tsconfig.base.json"),
      compilerOptions: { lib: ["es2024", "esnext.temporal"] },
      include: ["*.ts"],
    },
    ...files,
  });
  fs.symlinkSync(path.join(repository, "node_modules"), project.at("node_modules"));
  const { diagnostics } = await generate({ cwd: project.path, ...options });
  return { project, diagnostics, load: (name) => import(project.at(`${name}.sqlmap.ts`)) };
}

const TRAPS = [...`"\\,()[]{}'=> \t\né😀a`, "NULL", "empty", "=>", '""', "__proto__"];
const text = fc.array(fc.constantFrom(...TRAPS), { maxLength: 4 }).map((parts) => parts.join(""));
const list = (item) => fc.array(item, { maxLength: 3 });
const record = (fields) => fc.record(fields, { noNullPrototype: true });

/** Ranges as the server keeps them. */
function range(bound, compare, isDiscrete = false) {
  const bounds = fc.uniqueArray(bound, { minLength: 2, maxLength: 2, comparator: (a, b) => compare(a, b) === 0 });
  const end = fc.constantFrom("closed", "open", "none");
  const filled = fc.tuple(bounds, end, end).map(([pair, from, to]) => {
    const [lower, upper] = pair.toSorted(compare);
    const opening = from === "closed" || (isDiscrete && from === "open") ? "[" : "(";
    const closing = to === "closed" && !isDiscrete ? "]" : ")";
    return { lower: from === "none" ? null : lower, upper: to === "none" ? null : upper, bounds: opening + closing };
  });
  return fc.oneof({ arbitrary: filled, weight: 5 }, { arbitrary: fc.constant({ empty: true }), weight: 1 });
}

const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const words = range(text, byBytes);
const multirange = fc.uniqueArray(text, { maxLength: 6 }).map((texts) => {
  const sorted = texts.toSorted(byBytes);
  return sorted.flatMap((upper, index) => (index % 2 ? [{ lower: sorted[index - 1], upper, bounds: "[]" }] : []));
});
const labels = list(fc.tuple(text, fc.option(text))).map(Object.fromEntries);
const instant = fc
  .bigInt(-(2n * 10n ** 17n), 8n * 10n ** 18n)
  .map((microseconds) => Temporal.Instant.fromEpochNanoseconds(microseconds * 1000n));
const stamp = instant.map((value) => value.toZonedDateTimeISO("UTC").toPlainDateTime());
const duration = fc
  .tuple(
    record({ years: fc.nat(1e6), months: fc.nat(11), days: fc.nat(), hours: fc.nat(), minutes: fc.nat(59) }),
    record({ seconds: fc.nat(59), milliseconds: fc.nat(999), microseconds: fc.nat(999) }),
    fc.boolean(),
  )
  .map(([large, small, isNegative]) =>
    Temporal.Duration.from({ ...large, ...small })[isNegative ? "negated" : "abs"](),
  );

const row = record({
  ints: range(fc.integer(), (a, b) => a - b, true),
  bigs: range(fc.bigInt(-(2n ** 62n), 2n ** 62n), (a, b) => Number(a - b), true),
  stay: range(instant, Temporal.Instant.compare),
  stayText: range(
    fc.integer().map((seconds) => new Date(seconds * 1000).toISOString().replace(".000", "")),
    byBytes,
  ),
  words,
  wordList: list(fc.option(words)),
  spans: multirange,
  spanList: list(multirange),
  labels,
  labelList: list(labels),
  instant,
  stamp,
  day: stamp.map((value) => value.toPlainDate()),
  clock: stamp.map((value) => value.toPlainTime()),
  lengths: list(duration),
});

export const rows = (seed, count) => fc.sample(row, { seed, numRuns: count }).map((one, id) => ({ id, ...one }));

/** Temporal values have no own properties to compare. */
export const spelled = (value) =>
  JSON.parse(JSON.stringify(value, (_, part) => (typeof part === "bigint" ? `${part}n` : part)));
