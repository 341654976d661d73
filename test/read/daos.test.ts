import path from "node:path";
import { describe, expect, test } from "vitest";
import { project, show } from "./project.js";

const Q = "/** @SqlQuery select 1 */";
const shared = {
  "crud.ts": `export interface Crud<X> { ${Q} find(id: number): Promise<X | null> }
    export interface Partly { ${Q} count(): Promise<number>; open(): Promise<number> }
    export abstract class Base<X> { ${Q} abstract all(): Promise<X[]>; ${Q} abstract one(): Promise<X> }`,
  "whole.ts": `import type { Partly } from "./crud.js"; export interface Whole extends Partly { ${Q} open(): Promise<number> }`,
};

function open(sources, prelude = "") {
  const files = sources.map((source, n) => [
    `case${n}.ts`,
    `import { Base, type Crud } from "./crud.js";${prelude}\n${source}`,
  ]);
  return {
    ...project({ ...shared, ...Object.fromEntries(files) }),
    fileOf: (source) => `case${sources.indexOf(source)}.ts`,
  };
}

describe("what is a DAO", () => {
  const table = {
    "export interface A extends Crud<Date> {}": "A.find date|null",
    "export type A = Crud<string> & { /** @SqlUpdate x */ run: () => Promise<void> }":
      "A.find string|null, A.run void?",
    'export type A = Pick<Base<1>, "all">': "A.all array<1>",
    "export interface A extends Crud<unknown> { find(id: number): Promise<Date>; extra?(): void }": "A.find date",
    "export abstract class A extends Base<1> { override async one() { return 1 as const } }": "A.all array<1>",
    [`interface Hidden { ${Q} a(): AsyncIterable<1> } export default interface A extends Hidden {}`]: "A.a 1",
    [`class A { ${Q} a(): Promise<1> { throw 0 } } export { A as B }`]: "B.a 1",
    [`export namespace N { export interface A { ${Q} a(): Promise<1> } }`]: "A.a 1",
    [`export interface A { ${Q} a(): Promise<1> } export interface A { ${Q} b(): Promise<2> }`]: "A.a 1, A.b 2",
    "export class A implements Crud<1> { async find() { return null } } export type B = { dao: Crud<1> }": undefined,
  };
  const { module, fileOf } = open(Object.keys(table));
  const list = (file) =>
    module(file)
      ?.daos.flatMap((dao) => dao.statements.map((one) => `${dao.name}.${one.name} ${show(one.returns.use)}`))
      .join(", ");

  test.each(Object.entries(table))("%s", (source, expected) => expect(list(fileOf(source))).toBe(expected));
  test("a generic type, or one that another completes, is only a base", () => {
    expect([list("crud.ts"), list("whole.ts")]).toEqual([undefined, "Whole.count number, Whole.open number"]);
  });
});

describe("statements and classes", () => {
  const options = `export interface A {
    /** @SingleValue("tags") @SingleValue @NotNull("a", "b") @NotNull("c") @KeyColumn("k") @ValueColumn("v")
     * @SqlBatch x */
    batch(this: A, tags: string[], { id }: { id: 1 }, note?: string, ...more: number[]): Promise<void>;
    /** @SqlCopy("t", { columns: ["a", ...MORE] }) */ copy(): Promise<number> } const MORE = ["b"] as const;`;
  const statement = `${Q} a!: () => Promise<1>;`;
  const classes = {
    [`export class A { ${statement} b = 1; c = this.b }`]: ["none", false],
    [`export class A { ${statement} constructor(readonly b = 1) {} #c = 1 }`]: ["optional", true],
    [`class B { constructor(b: 1) {} c = () => this.c } export class A extends B { ${statement} }`]: ["required", true],
    [`export class A { ${statement} constructor() { this.b = this.b.bind(this) } b() {} }`]: ["none", true],
  };
  const transactions = `export class A { ${statement} /** @Transaction */ async b() {}
    /** @Transaction({ isolation: "serializable", retries: 2 }) */ c() { return this.a() } }`;
  const { module, statements, fileOf } = open([options, transactions, ...Object.keys(classes)]);

  test("options and parameters", () => {
    const { batch, copy } = statements(fileOf(options));
    expect(batch).toMatchObject({ singleValueResult: true, keyColumn: { value: "k" }, valueColumn: { value: "v" } });
    expect(batch.notNull.map(({ value }) => value)).toEqual(["a", "b", "c"]);
    expect(batch.parameters.map(({ name, use, rest, singleValue }) => [name, show(use), rest, singleValue])).toEqual([
      ["tags", "array<string>", false, true],
      [undefined, "{ id: 1 }", false, false],
      ["note", "string?", false, false],
      ["more", "array<number>", true, false],
    ]);
    expect(copy.action).toMatchObject({
      kind: "copy",
      table: { value: "t" },
      columns: [{ value: "a" }, { value: "b" }],
    });
  });

  test.each(Object.entries(classes))("%s", (source, [constructorArguments, needsOwnThis]) => {
    expect(module(fileOf(source)).daos[0].class).toEqual({ constructorArguments, needsOwnThis, transactions: [] });
  });

  test("transactions", () => {
    expect(module(fileOf(transactions)).daos[0].class.transactions).toEqual([
      { name: "b", options: {} },
      { name: "c", options: { isolation: "serializable", retries: 2 } },
    ]);
  });
});

describe("row handlers", () => {
  const prelude = `import type { RowReducer, RowView } from ${JSON.stringify(path.resolve("runtime/reducers/types.js"))};
    import { itemMapper } from "./items.sqlmap.js"; interface Item { id: number }
    export declare const byId: RowReducer<Map<number, Item>, Item>, pairs: RowReducer<0, [number, Item]>;
    export const item = (row: RowView) => ({ id: 1 }), items = (row: RowView): Item[] => [];
    export const inline = { container: () => new Set<Item>(), accumulate() {}, results: (all: Set<Item>) => all.values() };
    export const hidden = (row: RowView) => row.getRow(itemMapper);
    export const wrapped = (row: RowView) => ({ item: row.getRow(itemMapper), all: [row.maybeRow(itemMapper)!], n: 1 });`;
  const table = [
    ["@UseRowReducer(byId)", "Promise<Item[]>", "element"],
    ["@UseRowReducer(inline)", "Promise<Set<Item>>", "element"],
    ["@UseRowReducer(byId)", "Promise<Item | null>", "whole"],
    ["@UseRowReducer(byId)", "Promise<Map<number, Item>>", "container"],
    ["@UseRowReducer(pairs)", "Promise<ReadonlyMap<number, Item>>", "entry"],
    ["@UseRowMapper(item)", "AsyncIterable<Item>", "element"],
    ["@UseRowMapper(items)", "Promise<Item[]>", "whole"],
    ['@UseRowMapper(item) @KeyColumn("k")', "Promise<Map<string, Item>>", "element"],
    ['@UseRowMapper(item) @KeyColumn("k")', "Promise<Map<string, Item[]>>", "grouped"],
    ["@UseRowMapper(hidden)", "Promise<Item[]>", "element"],
    ["@UseRowMapper(wrapped)", "Promise<{ item: Item; all: Item[]; n: number }[]>", "element"],
    ["@UseRowMapper(wrapped)", "Promise<{ item: Item; n: string }[]>", "SM1409 wrapped"],
    ["@UseRowReducer(inline)", "Promise<string[]>", "SM1409 inline"],
    ["@UseRowReducer(item)", "Promise<Item[]>", "SM1408 item"],
    ["@UseRowMapper(byId)", "Promise<Item[]>", "SM1408 byId"],
    ["@UseRowMapper((row) => 1)", "Promise<Item[]>", "SM1105 (row) => 1"],
  ];
  const sources = table.map(([tags, type]) => `export interface A { /** ${tags} @SqlQuery x */ a(): ${type} }`);
  const { read, problems } = open(sources, prelude);
  test.each(table.map((row, n) => [...row, `case${n}.ts`]))("%s for %s", (_, __, expected, file) => {
    expect([...problems(file), ...read(file).module.daos[0].statements.map(({ handler }) => handler.gives)]).toEqual([
      expected,
    ]);
  });
});

describe("mistakes", () => {
  const fine = `${Q} fine(): Promise<1>;`;
  const members = {
    "a(): Promise<1>": "SM1402 a",
    [`${Q} a: number`]: "SM1403 a",
    [`${Q} a(): Promise<1>; a(id: 1): Promise<1>`]: "SM1403 a",
    [`${Q} a<X>(): Promise<X>`]: "SM1403 a",
    [`${Q} a()`]: "SM1404 a",
    [`${Q} a(): string[]`]: "SM1404 string[]",
    [`${Q} a(id: Id): Promise<1>`]: "SM1003 Id",
    [`${Q} a(): Promise<Moive[]>`]: "SM1003 Moive",
    [`${Q} /** @SqlUpdate x */ a(): Promise<1>`]: "SM1111 @SqlUpdate",
    "/** @SqlQuery */ a(): Promise<1>": "SM1110 @SqlQuery",
    '/** @SqlQuery({ file: "gone.sql" }) */ a(): Promise<1>': 'SM1109 "gone.sql"',
    [`/** @SingleValue("idz") */ ${Q} a(ids: 1[]): Promise<1>`]: 'SM1405 "idz"',
    '/** @NotNull("x") */ a?(): Promise<1>': "SM1410 @NotNull",
    [`${Q} a(): Promise<{ /** @ColumnName(1) */ id: 1 }>`]: "SM1105 1",
  };
  const types = {
    [`interface A { ${fine} }`]: "SM1401 A",
    [`export function f() { type A = { ${fine} } }`]: "SM1401 A",
    [`export abstract class A { ${Q} abstract a(): Promise<1>; abstract b(): void }`]: "SM1402 b",
    [`export class A { ${Q} a(n = 1): Promise<1> { throw 0 } }`]: "SM1403 n",
    [`export class A { ${Q} a!: () => Promise<1>; /** @Transaction */ b() {} }`]: "SM1406 @Transaction",
    [`export class A { ${Q} a!: () => Promise<1>; /** @Transaction({ isolation: "x" }) */ async b() {} }`]:
      'SM1105 "x"',
    "export class A { /** @Transaction */ async b() {} }": "SM1407 @Transaction",
    [`export class A { ${Q} a!: () => Promise<1>; private constructor() {} }`]: "SM1411 private",
    [`export interface A extends Curd<1> { ${fine} }`]: "SM1003 Curd<1>",
  };
  const wrap = (member) => `export interface A { ${member}; ${fine} }`;
  const { read, problems, fileOf } = open([...Object.keys(members).map(wrap), ...Object.keys(types)]);

  test.each(Object.entries(members))("only the member is left out: %s", (member, expected) => {
    const file = fileOf(wrap(member));
    expect(problems(file)).toEqual([expected]);
    expect(read(file).module.daos[0].statements.map(({ name }) => name)).toEqual(["fine"]);
  });
  test.each(Object.entries(types))("%s", (source, expected) => expect(problems(fileOf(source))).toEqual([expected]));
});
