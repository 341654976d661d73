import fc from "fast-check";
import { Money } from "../../fixtures/values/src/codecs.js";

const DAY = 86_400_000;
/** PostgreSQL's first day, in 4713 BC, with room for any zone. */
const EARLIEST = -210_866_803_200_000 + 2 * DAY;
const LATEST = 8.64e15 - 2 * DAY;

const awkward = fc.constantFrom(
  "",
  "NULL",
  "null",
  " a ",
  '"',
  "\\",
  "{a,b}",
  "\t\n\r",
  "\\N",
  "\\.",
  "12",
  "😀é\u2028",
  "\ufeffa",
);
const text = fc.oneof(
  awkward,
  fc.string({ unit: "binary" }).map((value) => value.replaceAll("\0", "")),
);
const int32 = fc.integer();
const int64 = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
const bytes = fc.uint8Array({ maxLength: 20 });
const mood = fc.constantFrom("glad", "so-so", 'a "b", c');
const money = fc.bigInt({ min: 0n, max: 10n ** 24n }).map((cents) => new Money(cents));
const digits = (maxLength) => fc.string({ unit: fc.constantFrom(..."0123456789"), maxLength });
const decimal = fc
  .tuple(fc.bigInt(), digits(30))
  .map(([whole, fraction]) => (fraction ? `${whole}.${fraction}` : `${whole}`));
const years = (from, to) => fc.integer({ min: Date.parse(from), max: Date.parse(to) });

const date = fc
  .oneof(
    fc.integer({ min: EARLIEST, max: LATEST }),
    years("-000002-01-01", "0120-01-01"),
    years("1850-01-01", "2040-01-01"),
  )
  .map((time) => new Date(time));
const day = date.map((value) => new Date(Math.floor(value.getTime() / DAY) * DAY));
const infinity = fc.constantFrom("infinity", "-infinity");
const timestampText = fc
  .tuple(date, digits(6))
  .map(([value, fraction]) => value.toISOString().slice(0, -5) + `.${fraction}`.replace(/\.?0*$/, ""));
const plainJson = fc
  .jsonValue({ maxDepth: 3 })
  .map((value) => JSON.parse(JSON.stringify(value).replaceAll("\\u0000", "")));

const cell = fc.record(
  {
    small: fc.integer({ min: -32768, max: 32767 }),
    int: int32,
    big: int64,
    bigText: int64.map(String),
    bigNumber: fc.maxSafeInteger(),
    intAsBig: int32.map(BigInt),
    real: fc.oneof(
      fc.constantFrom(NaN, Infinity, -0),
      fc.integer({ min: -99_999, max: 99_999 }).map((value) => value / 100),
    ),
    double: fc.oneof(
      fc.double(),
      int32.map((value) => value / 1000),
    ),
    exact: fc.oneof(decimal, fc.constantFrom("NaN", "Infinity")),
    nearest: fc
      .oneof(
        fc.double(),
        int32.map((value) => value / 100),
      )
      .map((value) => value + 0),
    flag: fc.boolean(),
    text,
    padded: fc.constantFrom("abc", "é  "),
    id: fc.uuid(),
    mood,
    size: fc.constantFrom("S", "L"),
    level: fc.constantFrom(1, 2),
    count: fc.integer({ min: 1 }),
    span: fc.constantFrom("1 day", "-00:00:01.5"),
    instant: date,
    instantText: fc.oneof(
      timestampText.map((value) => `${value}Z`),
      infinity,
    ),
    stamp: date,
    stampText: fc.oneof(timestampText, infinity),
    day,
    dayText: fc.oneof(
      day.map((value) => value.toISOString().split("T")[0]),
      infinity,
    ),
    bytes,
    buffer: bytes.map((value) => Buffer.from(value)),
    json: fc.record({ value: plainJson }, { noNullPrototype: true }),
    jsonb: fc.record({ value: plainJson }, { noNullPrototype: true }),
    jsonText: text,
    texts: fc.array(fc.option(text)),
    matrix: fc.array(fc.tuple(int32, int32)),
    moods: fc.array(mood),
    counts: fc.array(fc.integer({ min: 1 })),
    instants: fc.array(date),
    blobs: fc.array(bytes),
    documents: fc.array(fc.record({ n: int64 }, { noNullPrototype: true })),
    boxes: fc.array(fc.constantFrom("(1,1),(0,0)", "(3,2),(1,1)")),
    uniqueIds: fc.array(int64).map((ids) => new Set(ids)),
    price: money,
    prices: fc.array(money),
    site: fc.webUrl().map((url) => new URL(url)),
  },
  { requiredKeys: [], noNullPrototype: true },
);

export const cells = (seed, count) => fc.sample(cell, { seed, numRuns: count });
