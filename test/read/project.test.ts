import { rmSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { compilerOptions, project, show } from "./project.js";

const dao = (type, prelude = "") =>
  `${prelude}\nexport interface Dao { /** @SqlQuery select 1 */ a(): Promise<${type}> }`;
const tsconfig = (options, rest = {}) => JSON.stringify({ compilerOptions: { lib: ["es2022"], ...options }, ...rest });
const result = (opened, file) => show(opened.statements(file).a.returns.use);
const names = (opened, files) => files.map((file) => path.relative(opened.root, file));

describe("tsconfig", () => {
  test.each([null, "{ oops", "[]", '{ "extends": "./gone.json" }'])("refuses %j", (text) => {
    expect(() => project({ "tsconfig.json": text })).toThrow(/^SM1001: tsconfig.json cannot be used/);
  });

  test("options of other versions pass, and null is seen without strictNullChecks", () => {
    const options = {
      strict: false,
      target: "es5",
      moduleResolution: "node",
      importsNotUsedAsValues: "error",
      checkers: 4,
    };
    expect(result(project({ "tsconfig.json": tsconfig(options), "a.ts": dao("string | null") }), "a.ts")).toBe(
      "string|null",
    );
  });

  test("a solution's projects each keep their options", () => {
    const opened = project({
      "tsconfig.json": '{ "files": [], "references": [{ "path": "./app.json" }, { "path": "./server" }] }',
      "app.json": tsconfig({ moduleResolution: "bundler", paths: { "~/*": ["./src/*"] } }, { include: ["src"] }),
      "server/tsconfig.json": tsconfig({ module: "nodenext" }),
      "src/id.ts": "export interface Id { id: 1 }",
      "src/a.ts": dao("Id", 'import type { Id } from "~/id";'),
      "server/b.ts": dao("2"),
    });
    expect(names(opened, opened.reader.candidates())).toEqual(["server/b.ts", "src/a.ts"]);
    expect(result(opened, "src/a.ts")).toBe("{ id: 1 }");
    expect(["src/a.ts", "server/b.ts"].map((file) => opened.module(file).importStyle)).toEqual(["bare", "js"]);
  });

  test("include stands in for its files, and ambient declarations stay", () => {
    const files = {
      "db/a.ts": dao("Id"),
      "db/a.sqlmap.ts": dao("1"),
      "b.ts": dao("1"),
      "id.d.ts": "type Id = bigint;",
    };
    const opened = project(files, { include: ["db"] });
    expect(names(opened, opened.reader.candidates())).toEqual(["db/a.ts"]);
    expect(result(opened, "db/a.ts")).toBe("bigint");
    expect(opened.read("db/a.ts").dependencies).toContain(opened.at("id.d.ts"));
  });

  test.each([
    [{ module: "nodenext" }, 'import "./b";', "js"],
    [{ module: "nodenext", rewriteRelativeImportExtensions: true }, "", "ts"],
    [{ module: "nodenext", allowImportingTsExtensions: true }, 'import "./b.js";', "js"],
    [{ module: "preserve" }, 'import "./b.css";', "bare"],
    [{ module: "commonjs" }, 'import "./a.sqlmap.js";', "js"],
  ])("imports under %j after %j", (options, prelude, style) => {
    const opened = project({ "tsconfig.json": tsconfig(options), "a.ts": dao("1", prelude), "b.ts": "export {}" });
    expect(opened.module("a.ts").importStyle).toBe(style);
  });
});

test("encodings and line ends change no offset", () => {
  const text = dao("1", "// größe\n");
  const crlf = `\ufeff${text.replaceAll("\n", "\r\n")}`;
  const opened = project({ "a.ts": text, "b.ts": crlf, "c.ts": Buffer.from(crlf, "utf16le") });
  const starts = ["a.ts", "b.ts", "c.ts"].map((file) => opened.statements(file).a.action.sql.pieces[0].start);
  expect(starts).toEqual(Array(3).fill(text.indexOf("select")));
});

test("a wrong encoding is an error in the files that matter", () => {
  const latin1 = (text) => Buffer.from(text, "latin1");
  const opened = project({
    "a.ts": latin1(dao("1", "// größe")),
    "b.ts": 'export interface Dao { /** @SqlQuery({ file: "b.sql" }) */ a(): Promise<1> }',
    "b.sql": latin1("select 'größe'"),
    "c.ts": 'import { SQL } from "./d.js"; export interface Dao { /** @SqlQuery(SQL) */ a(): Promise<1> }',
    "d.ts": latin1("export const SQL = `select 'größe'`; export type Unrelated = 1;"),
  });
  const messages = (file) => opened.read(file).diagnostics.map(({ message }) => message);
  for (const file of ["a.ts", "b.ts", "c.ts"])
    expect(messages(file)).toEqual([expect.stringContaining("not valid UTF-8")]);
  expect(messages("d.ts")).toEqual([]);
});

test("generated output is never looked at", () => {
  const opened = project({ "a.ts": dao("1", 'export * from "./a.sqlmap.js";'), "a.sqlmap.ts": "/** @Entity */ {{{" });
  expect(result(opened, "a.ts")).toBe("1");
  expect(opened.reader.sourceFiles().filter((file) => file.includes(".sqlmap."))).toEqual([]);
});

test("a model does not depend on what was read before", () => {
  const files = { "a.ts": dao('"z" | "y" | "x"'), "b.ts": dao('Pick<{ x: 1; y: "y" | "z"; z: 1 }, "x" | "y" | "z">') };
  const [fresh, used] = [project(files), project(files)];
  used.read("a.ts");
  expect(result(used, "b.ts")).toBe(result(fresh, "b.ts"));
});

test("a file with no annotations may have syntax errors", () => {
  expect(project({ "a.ts": "export type A = {{;" }).read("a.ts").diagnostics).toEqual([]);
});

test("readings follow edits, new files and removals", () => {
  const opened = project({
    "a.ts":
      'import type { Id } from "./index.js"; export interface Dao { /** @SqlQuery({ file: "a.sql" }) */ a(): Promise<Id> }',
    "index.ts": 'export * from "./id.js";',
    "unrelated.ts": "export {}",
  });
  const change = (name, text) => {
    expect(opened.read("a.ts").dependencies).toContain(opened.at(name));
    expect(opened.reader.sourceFiles()).toContain(opened.at(name));
    if (text === null) rmSync(opened.at(name));
    else opened.write(name, text);
    opened.reader.refresh([opened.at(name)]);
  };
  expect(opened.problems("a.ts")).toEqual(['SM1109 "a.sql"', "SM1003 Id"]);
  expect(opened.read("a.ts").dependencies).not.toContain(opened.at("unrelated.ts"));
  change("a.sql", "select 2");
  change("id.ts", "export type Id = string;");
  expect([result(opened, "a.ts"), opened.statements("a.ts").a.action.sql.text]).toEqual(["string", "select 2"]);
  change("id.ts", "export type Id = bigint;");
  expect(result(opened, "a.ts")).toBe("bigint");
  change("id.ts", null);
  expect(opened.problems("a.ts")).toEqual(["SM1003 Id"]);
  expect(() => change("tsconfig.json", "{")).toThrow(/SM1001/);
  change("tsconfig.json", JSON.stringify({ compilerOptions, include: ["index.ts"] }));
  expect(opened.reader.candidates()).toEqual([]);
});
