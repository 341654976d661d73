import path from "node:path";
import { describe, expect, test } from "vitest";
import { loadSettings } from "../../generator/config/settings.js";
import { runOnce } from "../../generator/pipeline/runner.js";
import { redact, redactMessage } from "../../generator/report/redact.js";
import { codesOf, project } from "./support.js";

const settingsOf = (cwd, flags = {}) => loadSettings({ cwd, ...flags }, () => {});
const MODULE = 'import { defineConfig } from "sqlmap/config";\nexport default defineConfig({ schema: "größe.sql" });\n';
const JSON_TEXT = '{\n"schema": "größe.sql"\n}\n';
const utf16 = (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");

describe("loading", () => {
  test.for([
    ["sqlmap.config.ts", MODULE],
    ["sqlmap.config.mts", `\uFEFF${MODULE}`],
    ["sqlmap.config.js", utf16(MODULE)],
    ["sqlmap.config.mjs", 'export default { schema: await Promise.resolve("größe.sql") };'],
    [
      "sqlmap.config.ts",
      'import fs from "node:fs"; export default { schema: fs.existsSync(import.meta.dirname) && (await "größe.sql") };',
    ],
    ["sqlmap.config.cjs", 'module.exports = { schema: "größe.sql" };'],
    ["sqlmap.config.json", `\uFEFF${JSON_TEXT}`],
    ["sqlmap.config.json", utf16(JSON_TEXT).swap16()],
  ])("%s", async ([name, content]) => {
    expect((await settingsOf(project({ [name]: content }).path)).schema.schema).toEqual(["größe.sql"]);
  });

  test("paths are relative to the config, and flags to the working folder", async () => {
    const dir = project({ "conf/a.json": { codecs: "../src/money.ts", schema: "x.sql" } });
    const { source, schema } = await settingsOf(dir.at("src"), { config: "../conf/a.json", schema: "db/*.sql" });
    expect(source).toEqual({
      root: dir.at("conf"),
      tsconfig: dir.at("tsconfig.json"),
      codecs: [dir.at("src/money.ts")],
    });
    expect(schema.schema).toEqual(["../src/db/*.sql"]);
  });

  test("the project is found from a sub-folder", async () => {
    const dir = project();
    expect((await settingsOf(dir.at("src"))).source.root).toBe(dir.path);
  });

  test("either flag beats both keys", async () => {
    const dir = project({ "sqlmap.config.json": { schema: "a.sql", database: "postgres:///a" } });
    const source = async (flags) =>
      (({ schema, database }) => ({ schema, database }))((await settingsOf(dir.path, flags)).schema);
    expect(await source({})).toEqual({ database: "postgres:///a" });
    expect(await source({ schema: "b.sql" })).toEqual({ schema: ["b.sql"] });
    expect(await source({ database: "postgres:///b" })).toEqual({ database: "postgres:///b" });
  });

  test("two projects of one package have a cache each", async () => {
    const dir = project({ "other/tsconfig.json": {} });
    const caches = [
      (await settingsOf(dir.path)).schema.cacheDirectory,
      (await settingsOf(dir.at("other"))).schema.cacheDirectory,
    ];
    expect(caches.map(path.dirname)).toEqual(Array(2).fill(dir.at("node_modules/.cache/sqlmap")));
    expect(caches[0]).not.toBe(caches[1]);
  });
});

describe("mistakes", () => {
  test.for([
    ["SM6001", {}, { config: "nowhere.ts" }, /nowhere\.ts/],
    ["SM6002", { "sqlmap.config.ts": "", "sqlmap.config.json": "" }, {}, /config\.ts, .*config\.json/],
    ["SM6003", { "sqlmap.config.ts": "\nthrow new Error('no luck');" }, {}, /no luck.*"line":2/],
    ["SM6003", { "sqlmap.config.ts": "\n\nexport default { a b };" }, {}, /"line":3/],
    ["SM6003", { "sqlmap.config.ts": "import 'not-installed';" }, {}, /not-installed/],
    ["SM6003", { "sqlmap.config.json": '{\n"schema": "a"\n"naming": "b"}' }, {}, /not valid JSON.*"line":3/],
    ["SM6004", { "sqlmap.config.json": { shema: "a" } }, {}, /Did you mean \\"schema/],
    ["SM6004", { "sqlmap.config.json": { constructor: "a" } }, {}, /unknown key/],
    ["SM6005", { "sqlmap.config.ts": "export const config = {};" }, {}, /default export/],
    ["SM6005", { "sqlmap.config.json": [] }, {}, /must be an object/],
    ["SM6005", { "sqlmap.config.json": { namingStrategies: { a: "b" } } }, {}, /functions/],
    ["SM6005", {}, { database: "" }, /empty/],
    ["SM6006", { "sqlmap.config.json": { naming: "snakecase" } }, {}, /Did you mean \\"snake_case/],
    ["SM6007", { "tsconfig.json": undefined }, {}, /sqlmap init/],
    ["SM6008", {}, { schema: "a", database: "b" }, /either/],
  ])("%s for %j %j", async ([code, files, flags, words]) => {
    const report = await runOnce({ cwd: project(files).path, ...flags });
    expect(codesOf(report)).toEqual([code]);
    expect(JSON.stringify(report.diagnostics)).toMatch(words);
  });
});

describe("passwords", () => {
  test.for([
    ["sqlmap.config.ts", 'const password = "hunter2"; export default { databse: password };'],
    ["sqlmap.config.ts", 'const password = "hunter2" oops;'],
    ["sqlmap.config.ts", 'throw new Error("postgres://me:hunter2@db/app");'],
    ["sqlmap.config.json", '{ "database": hunter2 }'],
    ["sqlmap.config.json", '{ "database": { "password": "hunter2" } }'],
    ["sqlmap.config.json", '{ "tsconfig": "postgres://me:hunter2@db/app" }'],
  ])("stay out of the report on %s: %s", async ([name, text]) => {
    const report = await runOnce({ cwd: project({ [name]: text }).path });
    expect(report.ok).toBe(false);
    expect(JSON.stringify(report)).not.toContain("hunter2");
  });

  test("are hidden in URLs and settings, and SQL is left alone", () => {
    expect(redactMessage("postgresql://me:p@s/s@db/app?password=abc&x=1")).toBe(
      "postgresql://me:***@db/app?password=***&x=1",
    );
    expect(redact("'postgres://me:abcd@db'")).toBe("'postgres://me:****@db'");
    expect(redactMessage("host=db port=1 password='a b' dbname=app")).toBe("host=db port=1 password=*** dbname=app");
    const sql = "update account set password=crypt(:password) where id = :id";
    expect(redact(sql)).toBe(sql);
  });
});
