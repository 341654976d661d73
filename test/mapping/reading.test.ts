// Keys from the schema, prefixes, trees and Maps of collections.
import { database, MappingError } from "sqlmap";
import { describe, expect, test } from "vitest";
import { useCases } from "../checks/support.js";
import { openFallback } from "../support/drivers.js";
import { collect } from "../support/fixture.js";
import { SCHEMA } from "./reading-schema.js";

const SHARED = `
  export interface Shop { name: string; /** @OneToMany("item") */ items: { title: string }[] }
  export interface Item { /** @PrimaryKey */ id: number; title: string }
  export interface Node { /** @PrimaryKey */ id: bigint; parentId: bigint | null; name: string; /** @OneToMany({ parentKey: "parentId" }) */ children: Node[] }
`;
const JOIN = "from shop s left join item i on i.shop_id = s.id";
const query = (sql, type, tags = "") =>
  `/** ${tags} @SqlQuery ${sql} */ run(): ${/^Async/.test(type) ? type : `Promise<${type}>`};`;
const titles = (...all) => all.map((title) => ({ title }));
const shops = [
  { name: "Same", items: titles("Pen", "Pen") },
  { name: "Same", items: titles("Ink") },
  { name: "Bare", items: [] },
];
const BIG = 9007199254740993n;
const node = (id, parentId, name, ...children) => ({ id, parentId, name, children });
const forest = [node(BIG, null, "a", node(2n, BIG, "b", node(3n, 2n, "c")), node(4n, BIG, "d")), node(5n, 99n, "e")];
const pens = [10, 11].map((id) => ({ id, title: "Pen" }));
const byShop = (...values) => new Map(values.map((value, index) => [index + 1, value]));

const RESULTS = {
  "keys that are not selected": [query(`select s.name, i.title ${JOIN} order by s.id, i.id`, "Shop[]"), shops],
  "keys that a star selects": [query(`select s.*, i.* ${JOIN} order by s.id, i.id`, "Shop[]"), shops],
  "a stream ordered by an unselected key": [
    query(`select s.name, i.title ${JOIN} order by s.id, i.id`, "AsyncIterable<Shop>"),
    shops,
  ],
  "a stream ordered by another unique column": [
    query(`select s.name, i.title ${JOIN} order by s.code`, "AsyncIterable<Shop>"),
    shops,
  ],
  "keys through a subquery and a view": [
    query(
      "select s.name, item.title from (select * from shop order by id limit 3) s left join titles item on item.shop_id = s.id order by s.id",
      "Shop[]",
    ),
    shops,
  ],
  "a present child whose columns are NULL": [
    query(
      `select s.name, i.note ${JOIN} where s.id = 1`,
      `{ name: string; /** @OneToMany("item") */ items: { note: string | null }[] }`,
    ),
    { name: "Same", items: [{ note: null }, { note: null }] },
  ],
  "a composite key": [
    query(
      "select i.title, p.label from item i left join part p on p.item_id = i.id where i.id = 10",
      `{ title: string; /** @OneToMany("part") */ parts: { label: string }[] }`,
    ),
    { title: "Pen", parts: [{ label: "cap" }, { label: "cap" }] },
  ],
  "keys beside USING": [
    query(
      "select rack_id, size from rack left join slot using (rack_id) order by 1",
      `{ rackId: number; /** @OneToMany */ slot: { size: number }[] }[]`,
    ),
    [
      { rackId: 1, slot: [{ size: 5 }, { size: 5 }] },
      { rackId: 2, slot: [] },
    ],
  ],
  "a table's key beside a computed citext key": [
    query(
      `select (s.name || '')::citext as name, i.title ${JOIN} order by s.id, i.id`,
      `{ /** @PrimaryKey */ name: string; /** @OneToMany("item") */ items: { title: string }[] }[]`,
    ),
    [{ name: "Same", items: titles("Pen", "Pen", "Ink") }, shops[2]],
  ],
  "prefixes on both sides": [
    query(
      `select s.id s_id, i.id i_id, i.title i_title ${JOIN} where s.id <> 2 order by 1, 2`,
      `{ id: number; /** @OneToMany({ prefix: "i_" }) */ items: Item[] }[]`,
      '@ColumnPrefix("s_")',
    ),
    [
      { id: 1, items: pens },
      { id: 3, items: [] },
    ],
  ],
  "an empty prefix": [
    query(
      `select s.id s_id, i.id, i.title ${JOIN} where s.id = 1 order by 2`,
      `{ id: number; /** @OneToMany({ prefix: "" }) */ items: Item[] }`,
      '@ColumnPrefix("s_")',
    ),
    { id: 1, items: pens },
  ],
  "an embedded object": [
    query(
      "select * from shop where id < 3 order by id",
      `{ id: number; /** @OneToOne({ prefix: "home_" }) */ home: { city: string; zip: string } | null }[]`,
    ),
    [
      { id: 1, home: { city: "Oslo", zip: "01" } },
      { id: 2, home: null },
    ],
  ],
  "a foreign key that is also the child's key": [
    query(
      "select i.shop_id, s.name as shop_name from item i join shop s on s.id = i.shop_id where i.id = 20",
      `{ shopId: number; /** @OneToOne({ prefix: "shop_" }) */ shop: { id: number; name: string } }`,
    ),
    { shopId: 2, shop: { id: 2, name: "Same" } },
  ],
  "a foreign key alone": [
    query(
      "select * from item where id = 20",
      `{ id: number; /** @OneToOne({ prefix: "shop_" }) */ shop?: { id: number; name: string } }`,
    ),
    { id: 20 },
  ],
  "a prefix within a prefix": [
    query(
      "select 1 as a_b_x, 2 as c_b_x",
      `{ /** @OneToOne({ prefix: "a_" }) */ a: W; /** @OneToOne({ prefix: "c_" }) */ c: W }`,
    ) + `\nexport interface W { /** @OneToOne({ prefix: "b_" }) */ b: { x: number } }`,
    { a: { b: { x: 1 } }, c: { b: { x: 2 } } },
  ],
  "a forest": [query("select * from node order by name", "Node[]"), forest],
  "children before their parents": [
    query("select * from node where shop_id = 1 and id <> 4 order by name desc", "Node"),
    node(BIG, null, "a", forest[0].children[0]),
  ],
  "a forest in each parent": [
    query(
      "select s.id, n.* from shop s left join node n on n.shop_id = s.id left join item i on i.shop_id = s.id order by s.id, n.name",
      `{ id: number; /** @OneToMany("node") */ nodes: Node[] }[]`,
    ),
    [
      { id: 1, nodes: [forest[0]] },
      { id: 2, nodes: [forest[1]] },
      { id: 3, nodes: [] },
    ],
  ],
  "a forest for each key": [
    query(
      "select s.id as shop, n.* from shop s left join node n on n.shop_id = s.id order by s.id, n.name",
      "Map<number, Node[]>",
      '@KeyColumn("shop")',
    ),
    byShop([forest[0]], [forest[1]], []),
  ],
  "a tree with a composite citext key": [
    query("select * from unit order by org, boss nulls first", "U[]") +
      `\nexport interface U { org: number; code: string; boss: string | null; /** @OneToMany({ parentKey: ["org", "boss"] }) */ below: U[] }`,
    [
      { org: 1, code: "Top", boss: null, below: [{ org: 1, code: "low", boss: "TOP", below: [] }] },
      { org: 2, code: "low", boss: "top", below: [] },
    ],
  ],
  "a tree with a collection, and a key that is not selected": [
    query(
      "select n.name, n.parent_id as up, i.title from node n left join item i on i.shop_id = n.shop_id where n.id in (2, 3) order by n.id",
      "T",
    ) +
      `\nexport interface T { name: string; up: string | null; /** @OneToMany("item") */ items: { title: string }[]; /** @OneToMany({ parentKey: "up" }) */ below: Set<T> }`,
    {
      ...{ name: "b", up: `${BIG}`, items: titles("Pen", "Pen") },
      below: new Set([{ name: "c", up: "2", items: titles("Pen", "Pen"), below: new Set() }]),
    },
  ],
  "the root's column as a Map's key": [
    query(`select i.*, s.* ${JOIN} order by s.id, i.id`, "Map<number, Shop>", '@KeyColumn("id")'),
    byShop(...shops),
  ],
  "absent objects": [
    query(`select s.id as shop, i.id, i.title ${JOIN} order by 1, 2`, "Map<number, Item[]>", '@KeyColumn("shop")'),
    byShop(pens, [{ id: 20, title: "Ink" }], []),
  ],
  "absent objects beside objects of NULLs": [
    query(`select s.id, i.note ${JOIN} order by 1`, "Map<number, { note: string | null }[]>", '@KeyColumn("id")'),
    byShop([{ note: null }, { note: null }], [{ note: "x" }], []),
  ],
  "absent scalars": [
    query(`select s.id, i.title ${JOIN} order by 1`, "Map<number, string[]>", '@KeyColumn("id")'),
    byShop(["Pen", "Pen"], ["Ink"], []),
  ],
  "scalars that allow null": [
    query(`select s.id, i.title ${JOIN} order by 1`, "Map<number, (string | null)[]>", '@KeyColumn("id")'),
    byShop(["Pen", "Pen"], ["Ink"], [null]),
  ],
  Sets: [
    query(`select s.id, i.title ${JOIN} order by 1`, "Map<number, Set<string>>", '@KeyColumn("id")'),
    byShop(new Set(["Pen"]), new Set(["Ink"]), new Set()),
  ],
  "a Set of equal Dates": [
    query("select shop_id, added from item where added is not null", "Map<number, Set<Date>>", '@KeyColumn("shop_id")'),
    byShop(new Set([new Date("2020-01-01")])),
  ],
  "a Set in one column": [
    query("select 1 as id, array[2, 2] as all", "Map<number, Set<number>>", '@KeyColumn("id")'),
    byShop(new Set([2])),
  ],
};

const rows = (values) => `select id::int8, parent_id::int8, '' as name from (values ${values}) v (id, parent_id)`;
const variants = (kind) =>
  query(`select * from (values (1, null, '${kind}'), (2, 1, 'file')) v (id, up, kind)`, "Entry") +
  `\nexport type Entry = { kind: "file"; /** @PrimaryKey */ id: number; up: number | null } | { kind: "dir"; /** @PrimaryKey */ id: number; up: number | null; /** @OneToMany({ parentKey: "up" }) */ entries: Entry[] };`;
RESULTS["a tree of variants"] = [
  variants("dir"),
  { kind: "dir", id: 1, up: null, entries: [{ kind: "file", id: 2, up: 1 }] },
];
const FAILURES = {
  "a cycle": [query(rows("(1, null), (2, 3), (3, 2)"), "Node[]"), /"parent_id" makes a row its own ancestor/],
  "its own parent": [query(rows("(1, 1)"), "Node[]"), /its own ancestor/],
  "a repeated key": [query(rows("(1, null), (2, 1), (2, 1)"), "Node[]"), /"id" repeats a key/],
  "a parent that can have no children": [variants("file"), /variant has no children/],
};
const DEEP =
  query("select n as id, nullif(n - 1, 0) as up from generate_series(30000, 1, -1) n", "Deep") +
  `\nexport class Deep { /** @PrimaryKey */ id!: number; up!: number | null; /** @OneToMany({ parentKey: "up" }) */ below: Deep[]; /** @Ignore */ size: number; constructor(below: Deep[]) { this.below = below; this.size = 1 + (below[0]?.size ?? 0); } }`;

// Only generated and compiled, since the tests' loader does not take decorators.
const DECORATED = `
  import { ColumnPrefix, OneToMany, OneToOne, PrimaryKey, SqlQuery } from "sqlmap";
  export class Step { @PrimaryKey id!: number; up!: number | null; @OneToOne({ prefix: "" }) box!: { color: string }; @OneToMany({ parentKey: "up" }) next: Step[] = [] }
  export abstract class Steps { @ColumnPrefix("s_") @SqlQuery("select 1 s_id, 2 s_up, 'red' color") first(): Promise<Step> { throw 0; } }`;

// A case's line goes to the top of its file only if it starts with `export`, so each tag follows a declaration.
const MAPPERS = `${query("select 1", "number")}
  export interface Box { color: string } /** @Entity */
  export interface Kit { /** @PrimaryKey */ id: number; /** @OneToOne({ prefix: "" }) */ box: Box; /** @OneToMany({ prefix: "i_" }) */ items: Item[] } /** @Entity */
  export interface Twig { /** @PrimaryKey */ id: number; up: number | null; /** @OneToMany({ parentKey: "up" }) */ next: Twig[] }`;

describe("results", () => {
  const sources = Object.entries({
    ...RESULTS,
    ...FAILURES,
    deep: [DEEP],
    mappers: [MAPPERS],
    decorated: [DECORATED],
  }).map(([name, [source]]) => [name, source]);
  const suite = useCases(SCHEMA, SHARED, Object.fromEntries(sources));
  const run = async (name) => {
    const result = (await suite.dao(name)).run();
    return Symbol.asyncIterator in result ? collect(result) : result;
  };

  test("generate without a diagnostic, and compile", async () => {
    expect(sources.flatMap(([name]) => suite.of(name).map(({ message }) => `${name}: ${message}`))).toEqual([]);
    expect(await suite.typeErrors()).toBe("");
  });

  test.each(Object.keys(RESULTS))("%s", async (name) => {
    expect(await run(name)).toStrictEqual(RESULTS[name][1]);
  });

  test("are the same on the fallback path", async () => {
    const own = suite.pool;
    suite.pool = openFallback(own.url);
    await own.close();
    for (const [name, [, expected]] of Object.entries(RESULTS)) expect(await run(name), name).toStrictEqual(expected);
  });

  test.each(Object.keys(FAILURES))("%s is a MappingError", async (name) => {
    const error = await run(name).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(MappingError);
    expect(error.message).toMatch(FAILURES[name][1]);
  });

  test("a mapper reads prefixed columns, and refuses a tree", async () => {
    const { kitMapper, twigMapper } = await suite.module("mappers");
    const db = database(suite.pool.db);
    const sql = "select 1 id, 'red' color, n i_id, 'Pen' i_title from generate_series(10, 11) n";
    expect(await db.query(sql).list(kitMapper)).toEqual([{ id: 1, box: { color: "red" }, items: pens }]);
    await expect(db.query("select 1 id, 2 up").list(twigMapper)).rejects.toThrow(/cannot arrange Twig.next/);
  });

  test("a tree deeper than the stack gives each constructor its children", async () => {
    expect((await run("deep")).size).toBe(30000);
  });
});

const tree = (tag, members = "up: number | null") =>
  `\nexport interface T { /** @PrimaryKey */ id: number; ${members}; /** @OneToMany(${tag}) */ below: T[] }`;
const PREFIXED = `{ /** @PrimaryKey */ id: number; /** @OneToMany({ prefix: "i_" }) */ items: { /** @PrimaryKey */ id: number; title?: string }[] }[]`;
const DIAGNOSTICS = {
  "DISTINCT hides the keys": [query(`select distinct s.name, i.title ${JOIN}`, "Shop[]"), ["SM4009", "SM4009"]],
  "GROUP BY hides one key": [query(`select s.name, i.title ${JOIN} group by s.id, i.title`, "Shop[]"), ["SM4009"]],
  "a table with no key": [
    query("select s.name, line as item$title from shop s join log on shop_id = s.id", "Shop[]"),
    ["SM4009"],
  ],
  inheritance: [query("select s.name, item.title from shop s join base item on shop_id = s.id", "Shop[]"), ["SM4009"]],
  "ONLY the parent table": [
    query("select s.name, item.title from shop s join only base item on shop_id = s.id", "Shop[]"),
    [],
  ],
  "an item that a collection shares": [
    query(
      "select note as name, title as item$title from item",
      "{ name: string | null; /** @OneToMany */ item: { title: string }[] }[]",
    ),
    ["SM4009"],
  ],
  "a column computed from another table": [
    query(`select s.name, s.code || i.title as tag, i.title ${JOIN}`, "(Shop & { tag: string | null })[]"),
    ["SM4009"],
  ],
  "a subquery that repeats its table's row": [
    query(
      "select s.name, item.title, item.n from shop s join (select *, generate_series(1, 2) n from item) item on shop_id = s.id",
      `{ name: string; /** @OneToMany */ item: { title: string; n: number }[] }[]`,
    ),
    ["SM4009"],
  ],
  "a stream ordered by less than the key": [
    query(`select s.name, i.title ${JOIN} order by s.name, i.id, s.id`, "AsyncIterable<Shop>"),
    ["SM4013"],
  ],
  "a limited join": [
    query(
      "select s.name, item.title from (select s.* from shop s join log on shop_id = s.id limit 5) s join item on shop_id = s.id",
      "Shop[]",
    ),
    ["SM4049"],
  ],
  "a misspelled label under a prefix": [
    query(`select s.id, i.id i_id, i.title i_titles ${JOIN}`, PREFIXED),
    [/Select i.title as "i_title"/],
  ],
  "no label with the prefix": [query(`select s.id, i.title ${JOIN}`, PREFIXED), [/i_column/]],
  "a root's label without its prefix": [
    query("select id from shop", "{ id: number }[]", '@ColumnPrefix("s_")'),
    [/"s_id"/],
  ],
  "one prefix twice": [
    query(
      "select 1 as a_x",
      `{ /** @OneToOne({ prefix: "a_" }) */ a: { x: number }; /** @OneToOne({ prefix: "a_" }) */ b: { x: number } }`,
    ),
    ["SM4007"],
  ],
  "a prefix for scalars": [query("select id from shop", "number[]", '@ColumnPrefix("s_")'), ["SM4036"]],
  "a streamed tree": [query("select * from node", "AsyncIterable<Node>"), ["SM4035"]],
  "an unknown parentKey": [query("select 1 id, 1 up", "T[]") + tree('{ parentKey: "upp" }'), ["SM4033"]],
  "an unselected parentKey": [query("select 1 id", "T[]") + tree('{ parentKey: "up" }', "up?: number"), ["SM4033"]],
  "a parentKey of another length": [
    query("select 1 id, 1 up", "T[]") + tree('{ parentKey: ["id", "up"] }'),
    ["SM4033"],
  ],
  "a parentKey of another type": [query("select 1 id, 1::float8 up", "T[]") + tree('{ parentKey: "up" }'), ["SM4034"]],
  "children of another type": [query("select * from node", 'Omit<Node, "name">[]'), ["SM4033"]],
  "a tree in a Map by its own key": [query("select * from node", "Map<bigint, Node>", '@KeyColumn("id")'), ["SM4033"]],
  "a joined value that can be NULL itself": [
    query(`select s.id, i.note ${JOIN}`, "Map<number, string[]>", '@KeyColumn("id")'),
    ["SM4003"],
  ],
};

describe("diagnostics", () => {
  const suite = useCases(
    SCHEMA,
    SHARED,
    Object.fromEntries(Object.entries(DIAGNOSTICS).map(([name, [source]]) => [name, source])),
  );

  test.each(Object.keys(DIAGNOSTICS))("%s", (name) => {
    const expected = DIAGNOSTICS[name][1];
    if (expected[0] instanceof RegExp)
      expect(suite.of(name).map(({ remedy }) => remedy)).toEqual([expect.stringMatching(expected[0])]);
    else expect(suite.codesOf(name)).toEqual(expected);
  });
});
