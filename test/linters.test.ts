// Generated files pass other projects' linters as they are, and the linters' fixes leave them alone.
import fs from "node:fs";
import path from "node:path";
import { ESLint } from "eslint";
import { globSync } from "tinyglobby";
import typescript from "typescript-eslint";
import { expect, test } from "vitest";
import { DIRECTIVES } from "../templates/directives.js";
import { folder, node, repository } from "./cli/support.js";

const outputs = Object.fromEntries(
  globSync("fixtures/**/*.sqlmap.ts", { cwd: repository }).map((file) => [
    file,
    fs.readFileSync(path.join(repository, file), "utf8"),
  ]),
);

test("Biome reports and rewrites nothing", async () => {
  const dir = folder(outputs);
  const biome = path.join(repository, "node_modules/@biomejs/biome/bin/biome");
  const check = (...flags) => node([biome, "check", "--error-on-warnings", "--colors=off", ...flags], dir.path);
  expect(await check("--write", "--unsafe")).toMatchObject({ status: 0 });
  for (const [file, text] of Object.entries(outputs)) expect(dir.read(file)).toBe(text);

  const plain = DIRECTIVES.reduce((text, line) => text.replace(line, ""), Object.values(outputs)[0]);
  dir.write({ "plain.ts": plain });
  expect(await check("plain.ts")).toMatchObject({ status: 1 });
});

const { strictTypeChecked, stylisticTypeChecked, base } = typescript.configs;
const typed = { languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: repository } } };

test.for([
  ["the strict rules", [...strictTypeChecked, ...stylisticTypeChecked, typed]],
  ["no rule that would fail", [base, { files: ["**/*.ts"] }]],
])("ESLint reports and rewrites nothing under %s", async ([, overrideConfig]) => {
  const eslint = new ESLint({ cwd: repository, overrideConfigFile: true, overrideConfig, fix: true });
  const [{ messages, output, suppressedMessages }] = await eslint.lintFiles("fixtures/movies/src/movies.sqlmap.ts");
  expect({ messages, output }).toEqual({ messages: [], output: undefined });
  expect(suppressedMessages).not.toEqual([]);
});
