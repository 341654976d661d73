import { describe, expect, test } from "vitest";
import { useCases } from "../checks/support.js";
import { onEveryPath } from "./support.js";

const schema = `
  create domain code as int;
  create table city (id int primary key, name text not null, zip code);
  create table shop (id int primary key, city_id int references city, name text not null, about text not null);
  create table sale (id bigint primary key, shop_id int not null references shop, spare text, memo text, at timestamptz not null, paid boolean not null);
  create table item (id int primary key, sale_id bigint not null references sale, prices numeric[] not null);
  create view shop_sales as select s.id, array(select x from sale x where x.shop_id = s.id order by x.id) as sales from shop s;
  insert into city values (1, 'Malmö', 7);
  insert into shop values (1, 1, 'one', ''), (2, null, 'two', '');
  insert into sale values (1, 1, 'x', '("a", {b}) \\', '2024-05-06T07:08:09.123Z', true), (2, 1, 'x', null, '2024-05-07T00:00:00Z', false);
  insert into item values (1, 1, '{0.10,2}');
`;

const shared = `
  export interface Sale { id: number; memo: string | null; at: Date; paid: boolean }
  export interface Shop { id: number; sales: Sale[] }
  export class Item { constructor(readonly id: number, readonly prices: string[]) {} }`;

const SALES = "from sale x where x.shop_id = s.id";
const FIELDS = "x.id, x.memo, x.at, x.paid";
const JOINED = "from shop s left join sale x on x.shop_id = s.id group by s.id";

/** All give the same shops. */
const forms = {
  wholeRow: `select s.*, array(select x ${SALES} order by x.id) as sales from shop s order by 1`,
  star: `select s.id, array(select (x.*)::sale ${SALES} order by x.id) as sales from shop s order by 1`,
  subquery: `select s.id, array(select y from (select x.*, x.id + 1 as next ${SALES} order by x.id) y) as sales from shop s order by 1`,
  computed: `select s.id, array(select y from (select x.id + 0 as id, x.memo || '' as memo, x.at + '0 s' as at, not not x.paid as paid ${SALES} order by 1) y) as sales from shop s order by 1`,
  constructor: `select s.id, array(select (${FIELDS}, x.spare || 'y') ${SALES} order by x.id) as sales from shop s order by 1`,
  aggregate: `select s.id, coalesce(array_agg(x order by x.id) filter (where x.id is not null), '{}') as sales ${JOINED} order by 1`,
  castDefault: `select s.id, coalesce(array_agg(x order by x.id) filter (where x.id is not null), '{}'::sale[]) as sales ${JOINED} order by 1`,
  distinct: `select s.id, coalesce(array_agg(distinct x) filter (where x.id is not null), '{}') as sales ${JOINED} order by 1`,
  distinctConstructor: `select s.id, coalesce(array_agg(distinct (${FIELDS})) filter (where x.id is not null), '{}') as sales ${JOINED} order by 1`,
  lateral: `select s.id, l.* from shop s, lateral (select array(select x ${SALES} order by x.id) as sales) l order by 1`,
  cte: `with c as (select s.id, array(select y from (select ${FIELDS} ${SALES} order by 1) y) as sales from shop s) select * from c where cardinality(sales) >= 0 order by id`,
  usedTwice: `with c as (select s.id, array(select x ${SALES} order by x.id) as sales from shop s) select * from c where to_json(sales)::text not like '%"f1"%' order by id`,
  view: "select * from shop_sales order by id",
  union: `select s.id, array(select y from (select ${FIELDS} ${SALES} order by 1) y) as sales from shop s where id = 1 union all select 2, '{}'`,
};

const shops = `
  ${Object.entries(forms)
    .map(([name, sql]) => `/** @SqlQuery ${sql} */ ${name}Form(): Promise<Shop[]>;`)
    .join("\n")}
  /** @SqlQuery select s.name, (select c from city c where c.id = s.city_id) as city from shop s order by id limit :count */
  cities(count: number): Promise<{ name: string; city: { name: string; zip: number | null } | null }[]>;
  /** @SqlQuery select c as city from shop s left join city c on c.id = s.city_id order by s.id */ joined(): Promise<{ city?: { zip: number | null } }[]>;
  /** @SqlQuery select (select count(*) from sale) as total, array(select y from (select x.id, array(select i from item i where i.sale_id = x.id) as items from sale x order by x.id limit :count) y) as page */
  deep(count: number): Promise<{ total: number; page: { id: bigint; /** @OneToMany */ items: Set<Item> }[] }>;
  /** @SqlQuery select s.id, x.id, array(select i from item i where i.sale_id = x.id) as sale$items from shop s join sale x on x.shop_id = s.id order by s.id, x.id */
  mixed(): AsyncIterable<{ /** @PrimaryKey */ id: number; /** @OneToMany("sale") */ sales: { /** @PrimaryKey */ id: number; items: Item[] }[] }>;
  /** @NotNull("memo") @SqlQuery select array(select x from sale x where id = 1) as sales */ memos(): Promise<{ sales: { memo: string }[] }>;
  /** @SqlQuery select array(select distinct y from (select shop_id, id from sale) y) as sales */ apart(): Promise<{ sales: { shopId: number }[] }>;
  /** @SqlUpdate update shop s set name = name where id = 1 returning id, array(select x ${SALES} order by x.id) as sales */ touch(): Promise<Shop>;`;

const suite = useCases(schema, shared, { shops });
const sales = [
  { id: 1, memo: '("a", {b}) \\', at: new Date("2024-05-06T07:08:09.123Z"), paid: true },
  { id: 2, memo: null, at: new Date("2024-05-07"), paid: false },
];
const expected = [
  { id: 1, sales },
  { id: 2, sales: [] },
];
const items = [{ id: 1, prices: ["0.10", "2"] }];

test("the output compiles", async () => {
  expect([suite.of("shops").map(({ message }) => message), await suite.typeErrors()]).toEqual([[], ""]);
});

onEveryPath(schema, suite, "shops", (path) => {
  test.for(Object.keys(forms))("records from %s", async (form) => {
    for (let call = 0; call < 2; call++) expect(await path.dao[`${form}Form`]()).toEqual(expected);
  });

  test("a single record, absent or not", async () => {
    expect(await path.dao.cities(2)).toEqual([
      { name: "one", city: { name: "Malmö", zip: 7 } },
      { name: "two", city: null },
    ]);
    expect(await path.dao.joined()).toStrictEqual([{ city: { zip: 7 } }, {}]);
  });

  test("nests, mixes with folds and streams, and keeps what DISTINCT compares", async () => {
    expect(await path.dao.deep(1)).toEqual({ total: 2, page: [{ id: 1n, items: new Set(items) }] });
    const streamed = [];
    for await (const shop of path.dao.mixed()) streamed.push(shop);
    expect(streamed).toEqual([
      {
        id: 1,
        sales: [
          { id: 1, items },
          { id: 2, items: [] },
        ],
      },
    ]);
    expect(await path.dao.apart()).toEqual({ sales: [{ shopId: 1 }, { shopId: 1 }] });
    expect(await path.dao.memos()).toEqual({ sales: [{ memo: sales[0].memo }] });
    expect(await path.dao.touch()).toEqual(expected[0]);
  });

  test("the live table's columns may move, go, or be widened, but a changed type is an error", async () => {
    await path.sql(`drop view shop_sales; alter table sale drop spare, add moved text; update sale set moved = memo;
      alter table sale drop memo; alter table sale rename moved to memo; alter table item alter id type bigint`);
    for (const form of ["wholeRow", "subquery", "aggregate", "distinct", "usedTwice"])
      expect(await path.dao[`${form}Form`]()).toEqual(expected);
    expect((await path.dao.deep(1)).page[0].items).toEqual(new Set(items));
    await path.sql("alter table item alter id type real using 1.5");
    await expect(path.dao.deep(1)).rejects.toThrow("at $[0].items[0].id");
  });
});

describe("mistakes", () => {
  const sql = "/** @SqlQuery select array(select x from sale x) as sales */";
  const cases = {
    SM4001: `${sql} q(): Promise<{ sales: { mmo: string | null }[] }>;`,
    SM4002: `${sql} q(): Promise<{ sales: { at: number }[] }>;`,
    SM4003: `${sql} q(): Promise<{ sales: { memo: string }[] }>;`,
    SM4029: `${sql} q(): Promise<{ sales: { id: number; shopIdd?: number }[] }>;`,
    SM4080:
      "/** @SqlQuery select r as sale, to_json(r) as copy from (select (id, at) as r from sale) y */ q(): Promise<{ sale: { id: number }; copy: unknown }>;",
    SM4082:
      "/** @SqlQuery select array(select y from (select id, id as item$id from sale) y) as sales */ q(): Promise<{ sales: { /** @PrimaryKey */ id: number; /** @OneToMany */ item: { /** @PrimaryKey */ id: number }[] }[] }>;",
    SM4084: `/** @SqlQuery select s.id, array_agg(x) as sales ${JOINED} */ q(): Promise<Shop[]>;`,
  };
  const found = useCases(schema, shared, cases);
  test.for(Object.keys(cases))("%s", (code) => expect(found.codesOf(code)).toEqual([code]));
});
