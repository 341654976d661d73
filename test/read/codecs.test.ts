import { expect, test } from "vitest";
import { brief, project, show, typeCases } from "./project.js";

const codec = "interface Codec<X> { decode(text: string): X; encode(value: X): string }\n";
const listed = `${codec}
  export class Money { cents = 0 }
  export type Email = string & { __brand: "Email" };
  export interface Range<X> { from: X; to: X }
  export type Level = "low" | "high";
  export declare const money: Codec<Money>, email: Codec<Email>, dates: Codec<Range<Date>>, level: Codec<Level>;
  export const pattern = { decode: (text) => new RegExp(text), encode: String } satisfies Codec<RegExp>;
  export default money;`;
const others = `${codec}
  import type { Money } from "./listed.js";
  export declare const cents: Codec<Money>, csv: Codec<string[]>, upper: Codec<string>, all: { inner: Codec<Money> };
  export class Holder { static codec: Codec<Money> }
  export default null! as Codec<Money>;`;
const imports = `${codec} import type { Email, Level, Money, Range } from "./listed.js";
  import fallback, { all, cents, csv, Holder, upper } from "./other-codecs.js"; import * as space from "./other-codecs.js";`;

const table = {
  "type T = { a: Money | null; b: Money[]; c: RegExp; d?: Level }":
    "{ a: codec<money>|null, b: array<codec<money>>, c: codec<pattern>, d: codec<level>? }",
  "type T = { a: { cents: number }; b: Email; c: string; d: 'low' | 'high' }":
    '{ a: { cents: number }, b: codec<email>, c: string, d: "high"|"low" }',
  "type Days = Range<Date>; type T = { a: Range<Date>; b: Range<number>; c: Days }":
    "{ a: codec<dates>, b: Range, c: codec<dates> }",
  "type T = { /** @UseCodec(cents) */ a?: Money; /** @UseCodec({@link cents}) */ b: Set<Money | null> }":
    "{ a: codec<cents>?, b: set<codec<cents>|null> }",
  "type T = { /** @UseCodec(csv) */ a: string[]; /** @UseCodec(upper) */ b: string[][] }":
    "{ a: codec<csv>, b: array<array<codec<upper>>> }",
  "type T = { /** @UseCodec(all.inner) */ a: Money; /** @UseCodec(Holder.codec) */ b: Money; /** @UseCodec(space.cents) */ c: Money; /** @UseCodec(fallback) */ d: Money }":
    "{ a: codec<all.inner>, b: codec<Holder.codec>, c: codec<cents>, d: codec<otherCodecsDefault> }",
  "/** @UseCodec(Own.codec) */ export class Own { cents = 0; static codec: Codec<Own> } type T = { a: Own; /** @UseCodec(cents) */ b: Own }":
    "{ a: codec<Own.codec>, b: codec<cents> }",
  '/** @UseCodec(id) */ type Id = number & { __brand: "Id" }; export declare const id: Codec<Id>; type T = Id[]':
    "array<codec<id>>",
};

const faults = {
  "type T = { /** @UseCodec(upper) */ a: number[] }": "SM1302 upper",
  "/** @UseCodec(upper) */ interface T { a: 1 }": "SM1302 upper",
  "type T = { /** @UseCodec(all) */ a: Money }": "SM1301 all",
  "declare const own: Codec<Money>; type T = { /** @UseCodec(own) */ a: Money }": "SM1108 own",
  "type T = { /** @UseCodec(cnets) */ a: RegExp }": "SM1107 cnets",
  "/** @UseCodec(upper) */ type T = string": "SM1206 @UseCodec",
};

const sources = [...Object.keys(table), ...Object.keys(faults)];
const cases = typeCases(
  Object.fromEntries(sources.map((source) => [source, `${imports}\n${source}`])),
  { "listed.ts": listed, "other-codecs.ts": others },
  { codecs: ["listed.ts"] },
);

test.each(Object.entries(table))("%s", (source, expected) => expect(show(cases.use(source))).toBe(expected));
test.each(Object.entries(faults))("refuses %s", (source, expected) =>
  expect(cases.problems(source)).toEqual([expected]),
);

test("one codec under two names is not two codecs", () => expect(cases.reader.projectDiagnostics()).toEqual([]));

test("faults of the listed modules belong to the project", () => {
  const { reader } = project(
    {
      "a.ts": `${codec} type Cents = number; export declare const cents: Codec<Cents>, one: Codec<Date>, two: Codec<Date>;`,
      "none.ts": "export const answer = 42;",
    },
    { codecs: ["a.ts", "none.ts", "gone.ts"] },
  );
  expect(reader.projectDiagnostics().map(brief)).toEqual(["SM1303 cents", "SM1304 two", "SM1305", "SM1305"]);
});
