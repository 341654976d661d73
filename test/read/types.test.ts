import { describe, expect, test } from "vitest";
import { show, typeCases } from "./project.js";

const packages = {
  "node_modules/money/package.json": '{ "name": "money", "type": "module", "types": "index.d.ts" }',
  "node_modules/money/index.d.ts":
    'export { Decimal, Point as Spot } from "./inner.js"; export interface Plain { a: 1 }',
  "node_modules/money/inner.d.ts":
    "export declare class Decimal { d: number[]; plus(): Decimal } export declare class Point { x: number }",
};

describe("kinds", () => {
  const table = {
    "type T = string | null": "string|null",
    "type T = bigint | undefined": "bigint?",
    "type T = boolean | null | undefined": "boolean|null?",
    'type T = "b" | "a" | 1': '"a"|"b"|1',
    "type T = true": "true",
    'enum T { B = "b", A = "a" }': '"b"|"a"',
    "const enum T { Low, High }": "0|1",
    'type T = "a" | (string & {})': "string",
    "declare const brand: unique symbol; type T = string & { [brand]: 1 }": "branded string",
    'type T = (number & { __brand: "Id" }) | null': "branded number|null",
    'type T = boolean & { __brand: "Flag" }': "branded boolean",
    "type T = `user_${string}`": "branded string",
    "type T = Date": "date",
    "type T = Readonly<Date>": "date",
    "interface Date { day: number } type T = Date": "{ day: number }",
    "type T = Buffer | null": "buffer|null",
    "type T = Uint8Array<ArrayBuffer>": "bytes",
    "type T = Uint8Array | Buffer": "bytes",
    "type T = readonly (string | null)[][]": "array<array<string|null>>",
    "interface T extends Array<string> {}": "array<string>",
    "type T = ReadonlySet<number>": "set<number>",
    "type T = ReadonlyMap<string, Date[]>": "map<string, array<date>>",
    "type T = readonly [number, string]": "[number, string]",
    "type T = Record<string, number>": "record<number>",
    'type T = Record<"a" | "b", number>': "{ a: number, b: number }",
    "type T = AsyncGenerator<number>": "iterable<number>",
    "type T = Iterable<Date> | AsyncIterable<Date> | Date[]": "iterable<date>",
    "type T = string | string[]": "mixed<string, array<string>>",
    'type T = "x" | "y" | number': 'mixed<"x"|"y", number>',
    "type T = string | boolean": "mixed<boolean, string>",
    "type T = { a: unknown; b: any; c: object; d: {} }": "{ a: unknown, b: unknown, c: unknown, d: unknown }",
    "type T = string | number | boolean | null | T[] | { [key: string]: T }": "unknown",
    "type J = string | null | A | O; interface A extends Array<J> {} interface O { [k: string]: J } type T = J[]":
      "array<unknown>",
    'type T = { kind: "a"; x: 1 } | { kind: "b" | "c"; x: 1 }': "union<kind: a, b|c>",
    "type T = { ok: true; value: 1 } | { ok: false } | null": "union<ok: true, false>|null",
    "enum K { A, B } type T = { k: K.A } | { k: K.B }": "union<k: 0, 1>",
    'class A { readonly kind = "a" } class B { readonly kind = "b" } type T = A | B': "union<kind: a, b>",
    "type T = { a: 1 } | { b: 2 }": "mixed<{ a: 1 }, { b: 2 }>",
    'interface M { inner: { id: bigint } } type T = M["inner"]': "{ id: bigint }",
    "declare const s: { shape: { id: { out: number } } }; type T = { [K in keyof typeof s.shape]: (typeof s.shape)[K]['out'] }":
      "{ id: number }",
    "interface A { a: 1 } interface T extends A { b?: 2; run?(): void; onSave?: () => void }": "{ a: 1, b: 2? }",
    'import type { Plain } from "money"; type T = Plain': "{ a: 1 }",
    'import type { Decimal } from "money"; type T = Decimal': "unsupported",
    "type T = { a: RegExp; b: Promise<1>; c: symbol; d: [...1[], 2] }":
      "{ a: unsupported, b: unsupported, c: unsupported, d: unsupported }",
    "class T extends Map<string, string> { name = '' }": "unsupported",
    "type T = Date | T[]": "unsupported",
    "type N<X> = X | N<[X]>[]; type T = N<Date>": "unsupported",
    'import type { Gone } from "./gone.js"; type Alias = Gone; const make = () => null! as Alias; class T { a = make() }':
      "{ a: unsupported|null? }",
  };
  const cases = typeCases(Object.fromEntries(Object.keys(table).map((source) => [source, source])), packages);
  test.each(Object.entries(table))("%s", (source, expected) => expect(show(cases.use(source))).toBe(expected));
});

describe("identity", () => {
  const cases = typeCases(
    {
      cycle: "export interface T { parent: T | null; children: T[] }",
      expanding: "interface Nest<X> { value: X; inner: Nest<X[]>; other: Nest<{ x: X }> } type T = Nest<1>",
      chain: `interface Ref<X> { to: X } ${Array.from({ length: 20 }, (_, n) => `interface L${n} { next: Ref<Omit<L${n + 1}, "x">> | L${n + 1} }`).join("\n")} interface L20 { end: 1 } type T = L0`,
      refs: `export interface A { id: 1 } export type S = "a" | "b"; export interface G<X> { x: X } interface Hidden { id: 1 }
        export enum E { X, Y } export namespace N { export interface B { id: 1 } } interface C { id: 1 } export { C as D };
        export default class Main { id = 1 }
        interface T { a: A | null; s?: S; g: G<1>; hidden: Hidden; omitted: Omit<A, "x">; e: E; member: E.X; b: N.B; c: C; main: Main }`,
      package: 'import type { Spot } from "money"; type T = Spot',
      paths: 'import type { Far } from "@/far.js"; type T = Far',
      unresolved:
        'import type { Gone } from "./gone.js"; interface T extends Base { a: Gone[]; b: Omit<Lost, "id"> | null }',
    },
    { ...packages, "far.ts": "export class Far { id = 1 }" },
  );

  test("a recursive type is one model", () => {
    const { type } = cases.use("cycle");
    expect(type.properties[0].use.type).toBe(type);
    expect(type.properties[1].use.type.element.type).toBe(type);
  });

  test("an expanding generic is cut", () => {
    let [{ type }, levels] = [cases.use("expanding"), 0];
    for (; type.kind === "entity"; levels++) type = type.properties[1].use.type;
    expect([levels, type.reason]).toEqual([6, "its generic type still expands after 6 levels"]);
  });

  test("a long chain of different types is not", () => {
    let [{ type }, levels] = [cases.use("chain"), 0];
    for (; type.properties[0].name === "next"; levels++) {
      type = type.properties[0].use.type.members.find((member) => member.type.name.startsWith("L")).type;
    }
    expect(levels).toBe(20);
  });

  test("a ref is set only where one import gives exactly the type", () => {
    const refs = cases
      .use("refs")
      .type.properties.map(({ name, use: { ref } }) => [
        name,
        ref && [ref.localName, ref.exportName, ...ref.members].join(" "),
      ]);
    expect(Object.fromEntries(refs)).toEqual({
      a: "A A",
      s: "S S",
      e: "E E",
      b: "N N B",
      c: "D D",
      main: "Main default",
    });
  });

  test("a package's class is imported as the project imports it", () => {
    expect(cases.use("package").type.construction.ref).toMatchObject({
      from: { package: "money" },
      exportName: "Spot",
    });
    expect(cases.use("paths").ref.from).toEqual({ file: cases.at("far.ts") });
  });

  test("a type that cannot be resolved is an error", () => {
    expect(cases.problems("unresolved")).toEqual(["SM1003 Base", "SM1003 Gone", "SM1003 Lost"]);
  });
});
