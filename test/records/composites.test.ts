import fc from "fast-check";
import { BindingError, MappingError } from "sqlmap";
import { describe, expect, test } from "vitest";
import { useCases } from "../checks/support.js";
import { rejection } from "../support/fixture.js";
import { onEveryPath } from "./support.js";

const schema = `
  create sequence calls;
  create type mood as enum ('calm', 'wild');
  create domain positive as int check (value > 0);
  create type spot as (city text, "Post Code" char(4), floor positive);
  create type visit as (spot spot, others spot[], at timestamptz, paid numeric, ok boolean, mood mood, notes text[], extra jsonb, host inet, photo bytea, rate float8);
  create table trip (id int primary key, home spot, visits visit[], grid spot[][]);
  create function spot_of(city text) returns spot language sql volatile as 'select row(city, null, nextval(''calls''))::spot';
  create procedure move(spot spot) language sql as 'update trip set home = spot';
`;

const shared = `
  export interface Spot { city: string | null; /** @ColumnName("Post Code") */ code: string | null; floor?: number }
  export class Visit { constructor(readonly spot: Spot | null, readonly others: (Spot | null)[] | null, readonly at: Date | null, readonly paid: string, readonly ok: boolean, readonly mood: "calm" | "wild", readonly notes: (string | null)[], readonly extra: { n: string } | string, readonly host: string, readonly photo: Uint8Array, readonly rate: number) {} }
  export interface Trip { id: number; home: Spot | null; visits: Visit[] | null; grid: Spot[][] | null }`;

const trips = `
  /** @SqlUpdate insert into trip values (:id, :home, :visits, :grid) returning * */ add(trip: Trip): Promise<Trip>;
  /** @SqlBatch insert into trip (id, home) values (:id, :home) returning home */ addAll(trips: { id: number; home: Spot }[]): Promise<Spot[]>;
  /** @SqlUpdate update trip set :patch returning home, grid */ change(patch: Partial<Omit<Trip, "id">>): Promise<Pick<Trip, "home" | "grid">>;
  /** @SqlQuery select * from trip order by id */ all(): Promise<Trip[]>;
  /** @SqlQuery select * from trip order by id */ stream(): AsyncIterable<Trip>;
  /** @SqlQuery select distinct home from trip order by home desc */ cities(): Promise<({ city: string | null } | null)[]>;
  /** @SqlQuery select spot_of(:city) as spot */ made(city: string): Promise<Spot>;
  /** @SqlUpdate with gone as (delete from trip where id < 0) update trip set id = id returning coalesce(home, spot_of('x')) as home */ touch(): Promise<Spot[]>;
  /** @SqlQuery select id from trip where home in (:homes::spot) order by id */ at(homes: Spot[]): Promise<number[]>;
  /** @SqlQuery select id from trip where home in (:trips.home::spot) order by id */ like(trips: { home: Spot }[]): Promise<number[]>;
  /** @SqlUpdate call move(:spot) */ move(spot: Spot): Promise<void>;
  /** @SqlQuery select home::text from trip */ texts(): Promise<(string | null)[]>;
  /** @SqlQuery select home from trip */ asText(): Promise<(string | null)[]>;
  /** @SqlQuery select grid as spots from trip */ flat(): Promise<{ spots: Spot[] | null }[]>;
  /** @SqlQuery select visits from trip */ strict(): Promise<{ visits: { spot: { city: string } }[] | null }[]>;`;

const suite = useCases(schema, shared, { trips });
const spot = (city, floor = 1) => ({ city, code: null, floor });
const trip = (id, home) => ({ id, home, visits: null, grid: null });

const text = fc.oneof(
  fc.constantFrom("", "NULL", "null", " "),
  fc.string({ unit: fc.constantFrom(..."\"\\(),{} \n'é𝄞a") }),
);
const spots = fc.record(
  { city: fc.option(text), code: fc.constantFrom(null, 'a"  ', "(,)\\"), floor: fc.integer({ min: 1 }) },
  { requiredKeys: ["city", "code"], noNullPrototype: true },
);
const visits = fc.record({
  spot: fc.option(spots),
  others: fc.option(fc.array(fc.option(spots), { maxLength: 3 })),
  at: fc.option(fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true })),
  paid: fc.constantFrom("0.10", "NaN", "12345678901234567890.5"),
  ok: fc.boolean(),
  mood: fc.constantFrom("calm", "wild"),
  notes: fc.array(fc.option(text), { maxLength: 3 }),
  extra: fc.oneof(text, fc.record({ n: text }, { noNullPrototype: true })),
  host: fc.constantFrom("10.0.0.1", "10.0.0.0/8"),
  photo: fc.uint8Array({ maxLength: 4 }),
  rate: fc.double(),
});

test("the output compiles", async () => {
  expect([suite.of("trips"), await suite.typeErrors()]).toEqual([[], ""]);
});

onEveryPath(schema, suite, "trips", (path) => {
  test("composites inside arrays inside composites come back as they went, and the server reads the same", async () => {
    const grid = fc.option(fc.array(fc.tuple(spots, spots), { maxLength: 2 }));
    const property = fc.asyncProperty(
      fc.option(spots),
      fc.option(fc.array(visits, { maxLength: 3 })),
      grid,
      async (home, visits, grid) => {
        await path.sql("delete from trip");
        const given = { id: 1, home, visits, grid };
        const plain = (value) =>
          structuredClone({ ...value, visits: value.visits?.map((one) => ({ ...one, photo: [...one.photo] })) });
        expect(plain(await path.dao.add(given))).toEqual(plain(given));
        expect((await path.dao.all()).map(plain)).toEqual([plain(given)]);
        const [row] = await path.sql(
          "select (home).city, (visits[1]).spot.city as first, to_json((visits[1]).notes) as notes from trip",
        );
        expect(row).toEqual({
          city: home?.city ?? null,
          first: visits?.[0]?.spot?.city ?? null,
          notes: visits?.[0]?.notes ?? null,
        });
      },
    );
    await fc.assert(property, { seed: 11, numRuns: 25 });
  });

  test("a NULL stays null, and a value of NULLs is an object", async () => {
    await path.sql("delete from trip; insert into trip (id, home) values (1, null), (2, row(null, null, null))");
    expect((await path.dao.all()).map(({ home }) => home)).toStrictEqual([null, { city: null, code: null }]);
    expect(await path.dao.asText()).toEqual([null, "(,,)"]);
  });

  test("works in batches, streams, lists, DISTINCT, RETURNING and CALL, and calls a function once", async () => {
    await path.sql("delete from trip; alter sequence calls restart");
    const homes = [spot("a", 1), spot("a", 2), spot("b")];
    expect(await path.dao.addAll(homes.map((home, id) => ({ id, home })))).toEqual(homes);
    const streamed = [];
    for await (const { home } of path.dao.stream()) streamed.push(home);
    expect(streamed).toEqual(homes);
    expect(await path.dao.cities()).toEqual([{ city: "b" }, { city: "a" }, { city: "a" }]);
    expect([await path.dao.at([homes[1]]), await path.dao.like([{ home: homes[2] }]), await path.dao.at([])]).toEqual([
      [1],
      [2],
      [],
    ]);
    expect([await path.dao.made("x"), await path.dao.made("y")]).toEqual([spot("x", 1), spot("y", 2)]);
    expect(await path.dao.touch()).toEqual(homes);
    await path.dao.move(spot("z"));
    expect(await path.dao.texts()).toEqual(Array(3).fill("(z,,1)"));
  });

  test("is a property of a patch like any other", async () => {
    await path.sql("delete from trip; insert into trip values (1)");
    expect(await path.dao.change({ grid: [[spot("a")]] })).toEqual({ home: null, grid: [[spot("a")]] });
    expect(await path.dao.change({ home: spot("b"), grid: null })).toEqual({ home: spot("b"), grid: null });
  });

  test("a bad value names its path", async () => {
    await path.sql(
      `delete from trip; insert into trip values (1, null, array[row(row(null, null, 1), null, null, 1, true, 'calm', '{}', '1', null, null, 1)::visit], array[[row('a', null, 1)::spot]])`,
    );
    for (let call = 0; call < 2; call++) {
      const error = await rejection(path.dao.strict());
      expect([error instanceof MappingError, error.column, error.message]).toEqual([
        true,
        "visits",
        expect.stringContaining("at $[0].spot.city is NULL"),
      ]);
      await expect(path.dao.flat()).rejects.toThrow("dimensions");
    }
    const refused = await rejection(path.dao.add(trip(2, { city: 7, code: null })));
    expect([refused instanceof BindingError, refused.parameter]).toEqual([true, "trip.home.city"]);
    await expect(path.dao.add(trip(2, "(a,,1)"))).rejects.toThrow(BindingError);
  });

  test("fields that are added or reordered in the live type give no wrong value", async () => {
    await path.sql("delete from trip");
    await path.dao.add(trip(1, spot("old")));
    await path.sql(
      "delete from trip; alter type spot drop attribute city, add attribute country text, add attribute city text",
    );
    expect(await path.dao.add(trip(1, spot("new", 3)))).toEqual(trip(1, spot("new", 3)));
    expect(await path.sql("select (home).* from trip")).toEqual([
      { "Post Code": null, floor: 3, country: null, city: "new" },
    ]);
  });
});

describe("mistakes", () => {
  const cases = {
    SM3070: "/** @SqlUpdate update trip set home = :home */ q(home: { city: string }): Promise<void>;",
    SM3071: "/** @SqlUpdate update trip set home = :home */ q(home: Spot & { street: string }): Promise<void>;",
    SM3072: "/** @SqlUpdate update trip set home = :home */ q(home: Spot | string): Promise<void>;",
    SM3073: '/** @SqlCopy("trip") */ q(trips: { id: number; home: Spot }[]): Promise<void>;',
    SM4001: "/** @SqlQuery select home from trip where home is not null */ q(): Promise<{ town: string }[]>;",
    SM4002: "/** @SqlQuery select home from trip where home is not null */ q(): Promise<{ city: number }[]>;",
    SM4081: `/** @SqlQuery select 'a' as kind, spot_of('x') as spot */ q(): Promise<{ kind: "a"; spot: Spot } | { kind: "b"; spot: string }>;`,
    SM4083: "/** @SqlQuery select grid from trip */ q(): Promise<{ grid: Set<Spot>[] | null }>;",
    SM2030: "/** @SqlUpdate call swap(null) */ q(): Promise<{ spot: Spot }>;",
  };
  const found = useCases(
    `${schema}; create procedure swap(inout spot spot) language sql as 'select spot_of(''x'')'`,
    shared,
    cases,
  );
  test.for(Object.keys(cases))("%s", (code) => expect(found.codesOf(code)).toEqual([code]));
});
