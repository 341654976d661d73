import fs from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { repository } from "./cli/support.js";

/** Each code that `pattern` captures, with the file that it stands in. */
function codesIn(globs, pattern) {
  return globSync(globs, { cwd: repository }).flatMap((file) =>
    [...fs.readFileSync(path.join(repository, file), "utf8").matchAll(pattern)].map(([, code]) => ({ code, file })),
  );
}

const raised = codesIn(["{generator,templates}/**/*.ts"], /"(SM\d{4})"/g);
const documented = codesIn(["docs/diagnostics/*.md"], /^\|\s*`?(SM\d{4})`?\s*\|/gm);
const shown = codesIn(["fixtures/errors/*/expected-errors.txt", "test/**/*.test.ts"], /\b(SM\d{4})\b/g);

const missingFrom = (others, wanted) =>
  [...new Set(wanted.map(({ code }) => code))].filter((code) => !others.some((other) => other.code === code));

test("every code has a row in the docs, and every row a code", () => {
  expect(raised.length).toBeGreaterThan(0);
  expect({ undocumented: missingFrom(documented, raised), unused: missingFrom(raised, documented) }).toEqual({
    undocumented: [],
    unused: [],
  });
});

test("every code shows in a fixture or a test", () => {
  expect(missingFrom(shown, raised)).toEqual([]);
});

test("no code has two meanings: it has one row, and one file raises it", () => {
  const secondRows = documented.filter(({ code }, index) => documented.findIndex((row) => row.code === code) !== index);
  const secondFiles = raised.filter(({ code, file }) => raised.find((first) => first.code === code).file !== file);
  expect([...secondRows, ...secondFiles]).toEqual([]);
});
