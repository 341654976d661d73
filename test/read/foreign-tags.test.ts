import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { codesOf, project as onDisk } from "../cli/support.js";
import { project } from "./project.js";

const returning = (type) => `export interface Dao { /** @SqlQuery select 1 */ q(): Promise<${type}> }`;

const CASES = {
  "on a statement": [
    "export interface Dao { /** @GetGeneratedKeys @SqlUpdate select */ q(): Promise<number> }",
    "@GetGeneratedKeys",
  ],
  "on a DAO and its parameters": [
    `/** @RegisterBeanMapper(Movie.class) */ export interface Dao {
      /** @SqlQuery select */ q(/** @Bind("id") */ id: number): Promise<number>;
      /** @SqlQuery select */ r: (/** @BindList */ ids: number[]) => Promise<number>;
    }`,
    ...["@RegisterBeanMapper", "@Bind", "@BindList"],
  ],
  "after another's arguments, in a nested type": [
    `interface A { /** @JoinColumn(name = "b_id") @ManyToOne */ b: { id: number } } ${returning("{ a: A }")}`,
    ...["@JoinColumn", "@ManyToOne"],
  ],
  "on a constructor and its parameter": [
    `export class A { /** @JdbiConstructor */ constructor(/** @Nested */ public b: { id: number }) {} } ${returning("A")}`,
    ...["@JdbiConstructor", "@Nested"],
  ],
  "before a mention of one of ours": [
    `interface A { /** @Column(length = 9) @Entity */ a: 1 } ${returning("A")}`,
    "@Column",
  ],
  "on a type that no statement uses": [`export interface A { /** @Id */ id: number } ${returning("number")}`],
  "in prose, or of another tool": [
    `/** @Version 1.2 */ interface A { /** Was @Id once. @deprecated @format int32 @id @Example 1 */ id: number } ${returning("A")}`,
  ],
  "as another library's decorator": [
    `declare const ManyToOne: any; export class A { @ManyToOne(() => A) id!: number } ${returning("A")}`,
  ],
};
const files = project(Object.fromEntries(Object.values(CASES).map(([text], index) => [`case${index}.ts`, text])));

test.for(Object.entries(CASES))("a Java library's tag %s", ([name, [, ...tags]]) => {
  const problems = files.problems(`case${Object.keys(CASES).indexOf(name)}.ts`);
  expect(problems).toEqual(tags.map((tag) => `SM1116 ${tag}`));
});

test("fixes survive the cache, and applying them leaves no warning", async () => {
  const dir = onDisk({
    "src/movies.ts": `export interface Movie {
      /** @Id */ id: number;
      /** @Column(name = "name") */ title?: string;
      /** @RosettaIgnore */ seen?: boolean;
      /** @ColumName("release_year") */ year?: number;
    }
    export interface Dao { /** @SqlQuery select * from movie */ all(): Promise<Movie[]> }`,
  });
  const { diagnostics } = await generate({ cwd: dir.path });
  expect((await generate({ cwd: dir.path })).diagnostics).toEqual(diagnostics);
  const edits = diagnostics.flatMap(({ fixes }) => fixes?.[0].edits ?? []);
  expect(edits.map(({ text }) => text)).toEqual(["@PrimaryKey", '@ColumnName("name")', "@Ignore", "@ColumnName"]);
  const lines = dir.read("src/movies.ts").split("\n");
  for (const { line, column, endColumn, text } of edits)
    lines[line - 1] = lines[line - 1].slice(0, column - 1) + text + lines[line - 1].slice(endColumn - 1);
  dir.write({ "src/movies.ts": lines.join("\n") });
  expect(codesOf(await generate({ cwd: dir.path }))).toEqual([]);
});
