import { expect, test } from "vitest";
import { show, typeCases } from "./project.js";

/** `name?` may be left unset; then how it is read, and how it is written. */
const table = {
  "export class T { a!: 1; readonly b = 2; private c?: 3; static d = 4; e() {} f = () => 1 }":
    "a public public, b? public readonly, c? hidden hidden",
  "export class T { constructor(readonly a: 1, private b = 2, c?: 3) {} }": "a public 0, b? hidden 1, c? none 2",
  "export class T { a: number; made: Date; constructor(a: number) { this.a = a; this.made = new Date() } }":
    "a public 0, made? public public",
  "class A { constructor(readonly id: number) {} } export class T extends A { name!: string }":
    "id public 0, name public public",
  "class A<X> { constructor(readonly id: X) {} } export class T extends A<number> {}": "id public 0",
  "export class G<X> { items: X[]; constructor(items: X[]) { this.items = items } } type T = G<Date>": "items public 0",
  "export class T { get a() { return 1 } set b(value: 1) {} get c() { return 1 } private set c(value) {} }":
    "a? public none, b none public, c public hidden",
  "export class T { #name: string; constructor(name: string) { this.#name = name } get name() { return this.#name } }":
    "name public 0",
  "export class T { constructor(private _name: string) {} get name() { return this._name } }": "name public 0",
  "export class T { #pin: number; constructor(pin: number) { this.#pin = pin } }": "pin none 0",
  "export class T { private _a = 1; get a() { return this._a } set a(value) { this._a = value } }": "a? public public",
  "export class T { /** @PrimaryKey */ #id!: 1; get id() { return this.#id } set id(value) { this.#id = value } }":
    "id public public key",
  "export class T { #cache = new Map(); accessor a: number = 1 }": "a? public public",
  "export class T { a: 1; b: 2; constructor({ a, b = 2 }: { a: 1; b?: 2 }) { this.a = a; this.b = b } }":
    "a public 0.a, b? public 0.b",
  "export class T { a!: 1; b = 2; get c() { return 3 } constructor(init?: Partial<T>) { Object.assign(this, init) } }":
    "a public 0.a, b? public 0.b, c? public none",
  "export class T { constructor(private props: { id: number; note?: string }) {} get id() { return this.props.id } }":
    "id public 0.id, note? none 0.note",
  "export class T { constructor(readonly inner: { id: number }) {} }": "inner public 0",
  "export class T { a!: 1; b!: 2; constructor(); constructor(a: 1, b: 2); constructor(...all: unknown[]) {} }":
    "a public 0, b public 1",
  "export class T { private constructor(readonly a: 1, readonly b: 2) {} /** @Creator */ static of(b: 2) { return new T(1, b) } }":
    "a public readonly, b public 0",
  "export class T { constructor(/** @PrimaryKey */ readonly a: 1, /** @Ignore */ readonly b?: 2) {} }":
    "a public 0 key",
};

const constructions = {
  "export const A = class { a = 1 }; type T = InstanceType<typeof A>": "class",
  "const mix = <B extends new (...all: any[]) => object>(base: B) => class extends base { a = 1 }; export class T extends mix(class {}) {}":
    "class",
  "export class T { #a = 0; get a() { return this.#a } add() { this.#a += 1 } }": "nothing can set its field #a",
  "export class T { #a = 0; /** @Ignore */ get a() { return this.#a } }": "class",
  "export class T { #a: number; constructor(b: number) { this.#a = b * 2 } get a() { return this.#a } }": "class",
  "export class T { constructor(readonly log: () => void) {} }": "no column can fill its parameter log, a function",
  "export class T { a = 1 }": "class",
  "export class T { private constructor() {} /** @Creator */ static of() { return new T() } a = 1 }": "of",
  "export class A { a = 1 } type T = A & { b: 2 }": "class",
  'export class A { a = 1; run() {} } type T = Pick<A, "a">': "literal",
  "export class A { a = 1 } type T = Readonly<A>": "class",
  "export class A { a = 1; run() {} } type T = Readonly<A>": "class",
  'export class A { a = 1; b = 2; run() {} } type T = Omit<A, "b">':
    "it is built as a plain object, which would lack the method run",
  "class T { a = 1 }": "its class is not exported",
  "class T { a = 1 } export type { T }": "its class is not exported",
  "export abstract class T { a = 1 }": "its class is abstract",
  "export class T { a = 1; protected constructor() {} }": "its constructor is not public",
  "export class T { #a!: number; get a() { return this.#a } }": "nothing can set its field #a",
};

const converting = "export class T { at: Date; constructor(at: string) { this.at = new Date(at) } }";
const sources = [...Object.keys(table), ...Object.keys(constructions), converting];
const cases = typeCases(Object.fromEntries(sources.map((source) => [source, source])));

function access({ name, omissible, read, write, primaryKey }) {
  const way = write.kind === "argument" ? [write.position, write.key ?? []].flat().join(".") : (write.access ?? "none");
  return `${name}${omissible ? "?" : ""} ${read} ${way}${primaryKey ? " key" : ""}`;
}

test.each(Object.entries(table))("%s", (source, expected) => {
  const { construction, properties } = cases.use(source).type;
  expect([construction.kind, properties.map(access).join(", ")]).toEqual(["class", expected]);
});

test.each(Object.entries(constructions))("how to build %s", (source, expected) => {
  const { kind, creator, reason } = cases.use(source).type.construction;
  expect(reason ?? creator ?? kind).toBe(expected);
});

test("a parameter of another type than its property gets the type that it asks for", () => {
  expect(show(cases.use(converting))).toBe("{ at: string }");
});
