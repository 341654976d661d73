// One scratch project for rules that no fixture shows. Its tsconfig is the one that Node's type stripping asks for.
import fs from "node:fs";
import path from "node:path";
import pg from "pg";
import { BindingError, MappingError } from "sqlmap";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { codesOf, dao as daoText, Folder, project, repository, typeErrors } from "../cli/support.js";
import { createDatabase } from "../support/database.js";
import { collect } from "../support/fixture.js";

const SCHEMA = `
  create schema shop;
  create table shop.shelf (id integer primary key, name text not null);
  create table shop.item (id integer primary key, shelf_id integer not null references shop.shelf, name text not null);
  create view shop.stocked as select * from shop.item;
  create function shop.items() returns setof shop.item language sql as 'select * from shop.item';
  create table shop.label (
    id integer generated always as identity, name text not null, colour text default 'red',
    shout text generated always as (upper(name)) stored);
  create table public.shelf (other boolean);
  insert into shop.shelf values (1, 'top'), (2, 'low');
  insert into shop.item values (10, 1, 'axe'), (11, 1, 'bow');`;

const MODEL = `
  export interface Named { /** @PrimaryKey */ id: number; name: string }
  /** @Entity */
  export class Shelf {
    /** @PrimaryKey */ id = 0;
    name = "";
    /** @OneToMany */ item: Named[] = [];
  }
  /** @Naming("snake_case") */
  export class Note { /** @ColumnName("at") */ writtenAt = new Date(0); /** @Ignore */ draft = true }
  /** @Naming("camelCase") */ export interface Camel { first_name: number }
  /** @Naming("PascalCase") */ export interface Pascal { firstName: number }
  /** @Naming("lowercase") */ export interface Lower { firstName: number }`;

const DAO = `
  import type { Camel, Lower, Named, Note, Pascal, Shelf } from "@/model.ts";
  type Label = { id: number; name: string; colour?: string; shout: string; unrelated: number };
  export abstract class ShopDao {
    /** @SqlQuery select s.*, item.* from shelf s left join stocked item on item.shelf_id = s.id order by s.id, item.id */
    abstract view(): Promise<Shelf[]>;
    /** @SqlQuery with item as (select * from item) select s.*, i.* from shelf s left join item i on i.shelf_id = s.id order by s.id, i.id */
    abstract cte(): Promise<Shelf[]>;
    /** @SqlQuery select s.*, item.* from shelf s left join items() item on item.shelf_id = s.id order by s.id, item.id */
    abstract function(): Promise<Shelf[]>;
    /** @SqlQuery select s.*, item.*, other.* from shelf s left join item on item.shelf_id = s.id cross join (select 1 as n) other order by s.id, item.id */
    abstract unclaimed(): AsyncIterable<Shelf>;
    /** @SqlQuery select s.*, i.id as item$id, i.name as item$name from shelf s join item i on i.shelf_id = s.id union all select 2, 'low', null, null order by 1, 3 */
    abstract union(): Promise<Shelf[]>;
    /** @SqlUpdate update shelf s set name = s.name from item i where i.shelf_id = s.id and i.id = 10 returning s.*, i.* */
    abstract target(): Promise<Shelf>;
    /** @SqlQuery select item.*, other.* from item other join shelf item on item.id = other.shelf_id where other.id = 10 */
    abstract aliasBeatsTable(): Promise<Named & { item: Named }>;
    /** @SqlQuery select * from shelf where id = 1 */
    abstract shared(): Promise<Named & { shelf: Named }>;
    /** @SqlQuery select i.id, i.name, s.* from item i join shelf s on s.id = i.shelf_id where i.id = 10 */
    abstract renamed(): Promise<Named & { /** @OneToOne("shelf") */ place: Named }>;
    /** @SqlQuery select 1 as id, 2 as shelf$id, 'label' as shelf$name, shelf.name from shelf where id = 1 */
    abstract keyedByLabel(): Promise<Named & { shelf: Named }>;
    /** @AllowWarning("SM4030") @SqlQuery select 1 as "firstName", 2 as "FirstName", 3 as firstname */
    abstract camel(): Promise<Camel>;
    /** @AllowWarning("SM4030") @SqlQuery select 1 as "firstName", 2 as "FirstName", 3 as firstname */
    abstract pascal(): Promise<Pascal>;
    /** @AllowWarning("SM4030") @SqlQuery select 1 as "firstName", 2 as "FirstName", 3 as firstname */
    abstract lower(): Promise<Lower>;
    /** @SqlQuery select :note::jsonb as note */
    abstract echo(note: Note): Promise<{ note: Note }>;
    /** @SqlCopy("label") */
    abstract load(labels: Omit<Label, "colour">[]): Promise<number>;
    /** @SqlCopy("label", { columns: ["name", "colour"] }) */
    abstract loadListed(labels: Label[]): Promise<number>;
    /** @SqlQuery select 9007199254740993::bigint + :n::bigint */
    abstract big(n: number): Promise<number>;
  }`;

const home = new Folder();
let database, pool, dao, model;

beforeAll(async () => {
  const paths = {
    "@/*": ["./src/model/*"],
    sqlmap: [path.join(repository, "runtime/index.ts")],
    "sqlmap/runtime": [path.join(repository, "runtime/generated.ts")],
  };
  const stripping = { erasableSyntaxOnly: true, verbatimModuleSyntax: true, allowImportingTsExtensions: true };
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: "nodenext",
    types: ["node"],
    paths,
  };
  fs.symlinkSync(path.join(repository, "node_modules"), home.at("node_modules"), "junction");
  home.write({
    "app/package.json": { type: "module" },
    "app/tsconfig.json": { compilerOptions: { ...compilerOptions, ...stripping } },
    "app/sqlmap.config.json": { searchPath: ["shop", "public"] },
    "app/src/model/model.ts": MODEL,
    "app/src/shop.ts": DAO,
  });
  database = await createDatabase(SCHEMA);
  expect((await generate({ cwd: home.at("app"), database })).diagnostics).toEqual([]);
  pool = new pg.Pool({ connectionString: database, options: "-c search_path=shop,public" });
  dao = (await import(home.at("app/src/shop.sqlmap.ts"))).createShopDao(pool);
  model = await import(home.at("app/src/model/model.ts"));
});

afterAll(async () => {
  await pool?.end();
  home.remove();
});

const [axe, bow, top] = [
  { id: 10, name: "axe" },
  { id: 11, name: "bow" },
  { id: 1, name: "top" },
];
const shelves = [
  { ...top, item: [axe, bow] },
  { id: 2, name: "low", item: [] },
];

test("output needs no more than its types stripped, and resolves without `paths`", async () => {
  expect(await typeErrors(home.at("app"))).toBe("");
  const imported = [...home.read("app/src/shop.sqlmap.ts").matchAll(/ from "(.*)";/g)].map(([, name]) => name);
  expect(new Set(imported)).toEqual(new Set(["sqlmap/runtime", "./shop.ts", "./model/model.ts"]));
});

describe("FROM items", () => {
  test.for(["view", "cte", "function"])("a %s is one item", async (method) => {
    expect(await dao[method]()).toEqual(shelves);
  });

  test("columns that nothing takes are ignored", async () => {
    expect(await collect(dao.unclaimed())).toEqual(shelves);
  });

  test("a set operation folds by label", async () => {
    expect(await dao.union()).toEqual(shelves);
  });

  test("the target of an UPDATE is an item", async () => {
    expect(await dao.target()).toEqual({ ...top, item: [axe] });
  });

  test("an alias beats a table of that name", async () => {
    expect(await dao.aliasBeatsTable()).toEqual({ ...axe, item: top });
  });

  test("a single item is shared with the root", async () => {
    expect(await dao.shared()).toEqual({ ...top, shelf: top });
  });

  test("@OneToOne names the item", async () => {
    expect(await dao.renamed()).toEqual({ ...axe, place: top });
  });

  test("a node that has its key by label leaves the item to the root", async () => {
    expect(await dao.keyedByLabel()).toEqual({ ...top, shelf: { id: 2, name: "label" } });
  });
});

test("each naming strategy takes its exact name", async () => {
  expect([await dao.camel(), await dao.pascal(), await dao.lower()]).toEqual([
    { first_name: 1 },
    { firstName: 2 },
    { firstName: 3 },
  ]);
});

test("annotations do not change JSON.stringify", async () => {
  const { note } = await dao.echo(new model.Note());
  expect(note).toBeInstanceOf(model.Note);
  expect(JSON.stringify(note)).toBe('{"writtenAt":"1970-01-01T00:00:00.000Z","draft":true}');
});

test("COPY leaves out generated columns, and writes NULL for a listed one that is missing", async () => {
  const label = { id: 7, name: "new", shout: "no", unrelated: 0 };
  expect([await dao.load([label]), await dao.loadListed([label])]).toEqual([1, 1]);
  expect((await pool.query("select * from label order by id")).rows).toEqual([
    { id: 1, name: "new", colour: "red", shout: "NEW" },
    { id: 2, name: "new", colour: null, shout: "NEW" },
  ]);
});

test("a bigint as a number is exact or an error, in both directions, also once prepared", async () => {
  expect(await dao.big(-2)).toBe(Number.MAX_SAFE_INTEGER);
  await expect(dao.big(0)).rejects.toThrow(MappingError);
  await expect(dao.big(2 ** 60)).rejects.toThrow(BindingError);
});

test("OFFSET and FETCH cut a fold as LIMIT does, and a set operation has no FROM item", async () => {
  const join = "select s.*, item.* from shop.shelf s join shop.item on item.shelf_id = s.id";
  const methods = [
    `${join} offset 1`,
    `${join} fetch first row only`,
    "select * from shop.item union select * from shop.item",
  ].map((sql, n) => `/** @SqlQuery ${sql} */\nfind${n}(): Promise<(Named & { /** @OneToMany */ item: Named[] })[]>;`);
  const { path: cwd } = project({ "src/movies.ts": `${MODEL}\nexport interface Dao {\n${methods.join("\n")}\n}` });
  expect(codesOf(await generate({ cwd, database }))).toEqual(["SM4012", "SM4012", "SM4001"]);
});

test("the generator never runs declarations", async () => {
  const effect = `import fs from "node:fs";\nfs.writeFileSync(${JSON.stringify(home.at("ran"))}, "");`;
  const { path: cwd } = project({ "src/movies.ts": `${effect}\n${daoText("select 1")}` });
  expect((await generate({ cwd, database })).written).toHaveLength(1);
  expect(home.has("ran")).toBe(false);
});
