import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { generate } from "../../generator/index.js";
import { Runner } from "../../generator/pipeline/runner.js";
import esbuildPlugin from "../../generator/plugin/esbuild.js";
import { useCases } from "../checks/support.js";
import { createDatabase } from "../support/database.js";
import { codesOf, COMMAND, node, project, SCHEMA } from "./support.js";

const allow = (code) => `/** @AllowWarning("${code}") */`;
const unused = (tag = "") => `/** ${tag} @SqlQuery select id from movie */ q(unused: number): Promise<number[]>;`;
const stray = (type) => `/** @SqlQuery select id, name as song$name from movie */ q(): Promise<${type}[]>;`;
const moods = (type) => `/** @SqlQuery select 'up'::mood a, 'up'::mood b */ q(): Promise<${type}[]>;`;
const inDao = (member) => `export interface Dao {\n${member}\n}`;

const CASES = {
  "no allowance": [unused(), "SM3004"],
  "on a statement": [unused('@AllowWarning("SM3004")')],
  repeated: [unused('@AllowWarning("SM4008", "SM3004") @AllowWarning("nonsense")'), "SM1115", "SM1115"],
  "on another statement": [
    `${unused()}\n${allow("SM3004")} /** @SqlQuery select id from movie */ r(): Promise<number[]>;`,
    ...["SM3004", "SM1115"],
  ],
  "on a DAO that inherits the statement": [
    `export interface Base<T> { ${unused()} } ${allow("SM3004")} export interface Sub extends Base<1> {}`,
  ],
  "as a decorator": [
    `import { AllowWarning, SqlQuery } from "sqlmap";
     export class Movies { @AllowWarning("SM3004") @SqlQuery("select 1") q!: (unused: number) => Promise<number> }`,
  ],
  "in every variant": [
    `${allow("SM4008")} /** @SqlQuery select id, name as a$b from movie order by {{by}} */ q(by: "id" | "name"): Promise<{ id: number }[]>;`,
  ],
  "on the source of a Pick": [
    `export type _ = 1; ${allow("SM4008")} export interface Movie { id: number; other: string }\n${stray('Pick<Movie, "id">')}`,
  ],
  "on the property that it concerns, and not on its sibling": [
    `export interface Pair { ${allow("SM4026")} a: "up" | "down" | "x"; b: "up" | "down" | "y" }\n${moods("Pair")}`,
    "SM4026",
  ],
  "on a property's own type": [
    `export type _ = 1; ${allow("SM4026")} export type Mood = "up" | "down" | "x";\n${moods("{ a: Mood | null; b: Mood }")}`,
  ],
  "on a property with a misspelt tag": [
    `export interface Movie { /** @PrimryKey @AllowWarning("SM1104") */ id: number }`,
  ],
  "on the type around a misspelt tag": [
    `export type _ = 1; ${allow("SM1104")} export interface Movie { /** @PrimryKey */ id: number }`,
  ],
};
const cases = useCases(
  `${SCHEMA} create type mood as enum ('up', 'down');`,
  "",
  Object.fromEntries(Object.entries(CASES).map(([name, [text]]) => [name, text])),
);

test.for(Object.entries(CASES))("@AllowWarning: %s", ([name, [, ...codes]]) => {
  expect(cases.codesOf(name)).toEqual(codes);
});

test("a warning fails a strict run, cached or not, unless the config allows it", async () => {
  const dir = project({ "src/movies.ts": inDao(unused()), "sqlmap.config.json": { strict: true } });
  const run = async (strict?) => {
    const result = await generate({ cwd: dir.path, strict });
    return [result.ok, dir.has("src/movies.sqlmap.ts"), ...codesOf(result)];
  };
  expect(await run()).toEqual([false, false, "SM3004"]);
  expect(await run(false)).toEqual([true, true, "SM3004"]);
  dir.write({ "sqlmap.config.json": {} });
  const { status, stderr } = await node([...COMMAND, "generate", "--strict"], dir.path);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/@AllowWarning\("SM3004"\)[^]*the run is strict/)]);
  const plugins = [esbuildPlugin({ cwd: dir.path, strict: true })];
  await expect(build({ stdin: { contents: "" }, write: false, logLevel: "silent", plugins })).rejects.toThrow("SM3004");
  dir.write({ "sqlmap.config.json": { allowWarnings: ["SM3004"] } });
  expect(await run(true)).toEqual([true, true]);
});

test("an allowance on a shared type is idle only while no DAO needs it, and never fails a run", async () => {
  const using = (member) => `import type { Movie } from "./model.js";\n${inDao(member)}`;
  const clean = using("/** @SqlQuery select id from movie */ q(): Promise<Movie[]>;");
  const model = `${allow("SM4008")} export interface Movie { id: number }`;
  const dir = project({ "src/model.ts": model, "src/movies.ts": clean, "src/other.ts": using(stray("Movie")) });
  const runner = new Runner({ cwd: dir.path, strict: true, database: await createDatabase(SCHEMA) }, { watch: true });
  onTestFinished(() => runner.close());
  const after = async (files) => {
    dir.write(files);
    const report = await runner.run();
    return [report.ok, ...codesOf(report)];
  };
  expect(await after({})).toEqual([true]);
  expect(await after({ "src/movies.ts": `\n${clean}`, "src/model.ts": `\n${model}` })).toEqual([true]);
  expect(await after({ "src/other.ts": clean })).toEqual([true, "SM1115"]);
  expect(await after({ "src/movies.ts": using(stray("Movie")) })).toEqual([true]);
  expect(await after({ "src/movies.ts": using(stray("Unknown")) })).toEqual([false, "SM1003"]);
});

test("an error cannot be allowed", async () => {
  const dir = project({
    "src/movies.ts": inDao(`${allow("SM1404")} /** @SqlQuery select 1 */ q(): number;`),
    "sqlmap.config.json": { allowWarnings: "SM1404" },
  });
  const result = await generate({ cwd: dir.path, database: await createDatabase(SCHEMA) });
  expect([result.ok, ...codesOf(result)]).toEqual([false, "SM1115", "SM1115", "SM1404"]);
  expect(result.diagnostics[1].message).toContain("An error cannot be allowed");
});
