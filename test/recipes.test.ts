// Runs the code blocks of docs/recipes.md on the real server.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { database } from "sqlmap";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Folder, repository } from "./cli/support.js";
import { openPool } from "./support/drivers.js";
import { compilePage } from "./support/page.js";

const scratch = new Folder();
let page, pool;
const load = (name) => import(path.join(page.cwd, "src", `${name}.ts`));
const dao = async (name) => Object.values(await load(`${name}.sqlmap`))[0](pool.db);
const skus = (products) => products.map(({ sku }) => sku).join("");

beforeAll(async () => {
  page = await compilePage(fs.readFileSync(path.join(repository, "docs/recipes.md"), "utf8"), scratch);
  pool = openPool(page.database);
  const products = [
    { sku: "a", name: "Anvils" },
    { sku: "b", name: "Bolt", stock: 5 },
    { sku: "c", name: "Cog", stock: 9 },
  ];
  expect(await (await dao("bulk")).addAll(products)).toEqual([1, 2, 3]);
});
afterAll(async () => {
  await pool?.close();
  scratch.remove();
});

test("patch and upsert", async () => {
  expect(await (await dao("patch")).change(2, { note: "M8" })).toMatchObject({ note: "M8", stock: 5 });
  const saved = await (await dao("upsert")).save({ sku: "b", name: "Big bolt", note: null });
  expect(saved).toMatchObject({ id: 2, name: "Big bolt", note: null, stock: 5 });
});

test("paging and search", async () => {
  const [pages, keyset, search] = await Promise.all(["page", "keyset", "search"].map(dao));
  expect(await pages.page(1, 1, 1)).toMatchObject({ items: [{ sku: "c" }], total: 2 });
  expect(await pages.page(1, 1, 9)).toEqual({ items: [], total: 2 });
  const first = await keyset.next(2);
  expect([first, await keyset.next(2, first.at(-1))].map(skus)).toEqual(["cb", "a"]);
  expect([await search.search("anvil"), await search.search("anvil or cog", 1)].map(skus)).toEqual(["a", "c"]);
});

test("many-to-many", async () => {
  await pool.sql("insert into label values (1, 'x'), (2, 'y'), (3, 'z')");
  const labels = await dao("labels");
  for (const [id, ids] of [
    [1, [1, 2]],
    [1, [2, 3]],
    [2, [1]],
    [2, []],
  ])
    await labels.setLabels(id, ids);
  expect((await labels.all()).map(({ labels }) => labels.map(({ name }) => name))).toEqual([["y", "z"], [], []]);
});

test("trees", async () => {
  await pool.sql("insert into category values (1, null, 'all'), (2, 1, 'tools'), (3, 2, 'saws')");
  const categories = await dao("categories");
  const tools = { name: "tools", children: [{ name: "saws", children: [] }] };
  expect(await categories.forest()).toMatchObject([{ name: "all", children: [tools] }]);
  expect(await categories.subtree(2)).toMatchObject(tools);
});

test("a job that fails returns to the queue, and each runs once", async () => {
  await pool.sql("insert into job (task) values ('a'), ('b')");
  const jobs = await dao("jobs");
  await expect(jobs.runNext(() => Promise.reject(new Error("failed")))).rejects.toThrow("failed");
  const done = [];
  await Promise.all([1, 2, 3].map(() => jobs.runNext(async (task) => void done.push(task))));
  expect(done.sort()).toEqual(["a", "b"]);
});

test("row-level security and tenants", async () => {
  const role = `"${randomUUID()}"`;
  await pool.sql(`insert into memo values (1, 'ann', 'hers'), (2, 'bob', 'his'); create role ${role}; grant select on memo to ${role};
    create schema "Acme, Inc"; create table "Acme, Inc".memo as select 'theirs' as body`);
  const [{ asUser }, { inTenant }] = await Promise.all(["as-user", "in-tenant"].map(load));
  const memos = (tx) => tx.query("select body from memo").list();
  const unprivileged = (tx) => tx.execute(`set local role ${role}`).then(() => memos(tx));
  expect(await asUser(database(pool.db), "ann", unprivileged)).toEqual([{ body: "hers" }]);
  expect(await inTenant(database(pool.db), "Acme, Inc", memos)).toEqual([{ body: "theirs" }]);
});

test("a temporary table, again and again on one connection", async () => {
  const stock = await dao("stock");
  for (const count of [6, 7, 8])
    expect(
      await stock.load([
        { sku: "b", stock: count },
        { sku: "?", stock: 1 },
      ]),
    ).toBe(1);
  expect(await pool.sql("select stock from product where sku = 'b' union all select stock from stock_load")).toEqual([
    { stock: 8 },
  ]);
});
