import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { runOnce } from "../../generator/pipeline/runner.js";
import { prettyDiagnostics } from "../../generator/report/pretty.js";
import { repository, typeErrors } from "../cli/support.js";
import { createDatabase } from "./database.js";

const ENTRY_POINTS = {
  sqlmap: "runtime/index.ts",
  "sqlmap/runtime": "runtime/generated.ts",
  "sqlmap/config": "generator/config/define.ts",
  "sqlmap/generator": "generator/index.ts",
  "sqlmap/vite": "generator/plugin/vite.ts",
  "sqlmap/esbuild": "generator/plugin/esbuild.ts",
};
const paths = Object.fromEntries(
  Object.entries(ENTRY_POINTS).map(([name, file]) => [name, [path.join(repository, file)]]),
);
const compilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: "es2022",
  lib: ["es2024"],
  module: "nodenext",
  types: ["node"],
  paths,
};

/** A block is the file that its first line names. Any other TypeScript block is named after its line on the page. */
function filesOf(markdown) {
  const files = {};
  for (const { 1: indent, 2: language, 3: block, index } of markdown.matchAll(/^( *)```(ts|sql)\n(.*?)^\1```$/gms)) {
    const text = block.replaceAll(new RegExp(`^${indent}`, "gm"), "");
    if (text.startsWith("// from fixtures/")) continue;
    const named = /^(?:\/\/|--) ([\w./-]+\.(?:[cm]?ts|sql))\b/.exec(text)?.[1];
    const line = markdown.slice(0, index).split("\n").length;
    if (named !== undefined && !(named in files)) files[named] = text;
    else if (language === "ts") files[path.join(path.dirname(named ?? "src/_"), `line-${line}.ts`)] = text;
  }
  return files;
}

/** Generates and compiles the code blocks of a page as one project, in a scratch folder. */
export async function compilePage(markdown, outer) {
  const files = filesOf(markdown);
  fs.symlinkSync(path.join(repository, "node_modules"), outer.at("node_modules"), "junction");
  const all = { "package.json": { type: "module" }, "tsconfig.json": { compilerOptions }, ...files };
  outer.write(Object.fromEntries(Object.entries(all).map(([name, text]) => [`page/${name}`, text])));
  const cwd = outer.at("page");
  // The real server saves a boot, but it lacks some extensions, and psql's commands.
  const source = await createDatabase(files["schema.sql"]).then(
    (database) => ({ database }),
    () => ({ schema: "schema.sql" }),
  );
  const { diagnostics } = await runOnce({ cwd, strict: true, ...source });
  expect(
    prettyDiagnostics(
      diagnostics.filter(({ code }) => code !== "SM6020"),
      { cwd },
    ),
  ).toBe("");
  expect(await typeErrors(cwd)).toBe("");
  return { cwd, ...source };
}
