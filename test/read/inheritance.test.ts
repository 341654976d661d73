import { expect, test } from "vitest";
import { typeCases } from "./project.js";

const base = `
  export interface Row { /** @PrimaryKey @ColumnName("row_id") */ id: number }
  /** @Naming("snake_case") */
  export interface Movie extends Row { /** @Ignore */ cache: string; fullName: string }
  export interface Credit { /** @PrimaryKey */ movie: number; /** @PrimaryKey */ person: number; role: string }
  export interface Box<X> { /** @StoredAsJson({ empty: "[]" }) */ items: X[] }
  /** @Naming("kebab-case") */
  export type Stamped<X> = X & { madeAt: Date };`;

const table = {
  "type T = Movie": "id key row_id snake_case, fullName snake_case",
  "interface T extends Movie { id: 1 | 2; extra: string }":
    "id key row_id snake_case, fullName snake_case, extra snake_case",
  'interface T extends Row { /** @ColumnName({ read: "r" }) */ id: number }': "id key r",
  "interface T extends Row { /** @Ignore */ id: number; a: 1 }": "a",
  'interface T extends Movie { /** @ColumnName("c") */ cache: string }':
    "id key row_id snake_case, cache c snake_case, fullName snake_case",
  '/** @Naming("PascalCase") */ interface T extends Movie {}': "id key row_id PascalCase, fullName PascalCase",
  "class T implements Row { id = 1 }": "id",
  'type T = Pick<Movie, "fullName" | "id">': "id key row_id snake_case, fullName snake_case",
  'type T = Readonly<Partial<Omit<Movie, "fullName">>>': "id key row_id snake_case",
  'interface T extends Omit<Movie, "fullName"> { a: 1 }': "id key row_id snake_case, a snake_case",
  "type T = Movie & { otherName: string }": "id key row_id snake_case, fullName snake_case, otherName",
  "type T = Box<number>": "items json",
  "type T = Stamped<Row>": "id key row_id kebab-case, madeAt kebab-case",
  '/** @Naming("lowercase") */ type T = Omit<Row, "x">': "id key row_id lowercase",
  '/** @Naming("lowercase") */ type A = Row & Box<1>; type T = A & { b: 1 }':
    "id key row_id lowercase, items json lowercase, b",
  'class A { /** @PrimaryKey */ id = 1; private secret = 2 } type T = Omit<A, "x">': "id key",
};

const keys = {
  'type T = Omit<Credit, "person">': ["person"],
  'type T = Partial<Pick<Credit, "role">>': ["movie", "person"],
  'interface T extends Omit<Row, "id"> { /** @PrimaryKey */ slug: string }': [],
  "type T = Partial<Credit>": [],
};

const imports = 'import type { Box, Credit, Movie, Row, Stamped } from "./base.js";\n';
const union =
  'interface A { kind: "a" } /** @Naming("lowercase") */ type U = A | { kind: "b" }; type T = { u: U; a: A }';
const sources = [...Object.keys(table), ...Object.keys(keys), union, 'type T = [Omit<Movie, "id">, { a: 1 }]'];
const cases = typeCases(Object.fromEntries(sources.map((source) => [source, imports + source])), { "base.ts": base });

function marks({ name, primaryKey, columnName, json, naming }) {
  return [name, primaryKey && "key", columnName.read, json && "json", naming?.strategy].filter(Boolean).join(" ");
}

test.each(Object.entries(table))("%s", (source, expected) => {
  expect(cases.use(source).type.properties.map(marks).join(", ")).toBe(expected);
});

test.each(Object.entries(keys))("keys dropped by %s", (source, expected) => {
  expect(cases.use(source).type.droppedKeys).toEqual(expected);
});

test("a union's naming covers its variants, and not their other uses", () => {
  const [u, a] = cases.use(union).type.properties.map(({ use }) => use.type);
  expect(u.variants.map(({ entity }) => marks(entity.properties[0]))).toEqual(["kind lowercase", "kind lowercase"]);
  expect(marks(a.properties[0])).toBe("kind");
});

test("a mapped type keeps its source's name", () => {
  const [omitted, anonymous] = cases.use(sources.at(-1)).type.elements.map(({ type }) => type);
  expect([omitted.name, omitted.ignored.length, anonymous.name]).toEqual(["Movie", 1, undefined]);
});
