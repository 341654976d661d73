import { BindingError } from "sqlmap";
import { expect, test } from "vitest";
import { createItemDao } from "../../fixtures/names/src/items.sqlmap.js";
import { Statement } from "../../fixtures/names/src/odd.js";
import { createOddDao } from "../../fixtures/names/src/odd.sqlmap.js";
import { collect, onEachDriver, rejection } from "../support/fixture.js";

onEachDriver("names", (connection) => {
  const items = () => createItemDao(connection.db);

  test("lists have any length", async () => {
    expect([await items().among(), await items().among(3, 1)]).toEqual([[], [1, 3]]);
    expect([await items().except([]), await items().except([{ name: "bow" }, { name: '"a", NULL' }])]).toEqual([
      [1, 2, 3],
      [1, 3],
    ]);
    expect(
      await items().except(Array.from({ length: 100_000 }, (_, index) => ({ name: index ? `n${index}` : "axe" }))),
    ).toEqual([2, 3]);
    expect([await items().optionalList(null, "cup"), await items().optionalList(new Set([1]), "cup")]).toEqual([
      [3],
      [],
    ]);
  });

  test("an absent parent binds NULL", async () => {
    expect(await items().search({ sort: "id desc" })).toEqual([3, 2, 1]);
    expect(await items().search({ sort: "id", filter: { shelf: "top", near: { id: 1 } } })).toEqual([3]);
  });

  test.for([
    ["search.filter.shelf", { sort: "id", filter: { near: { id: 1 } } }],
    ["search.filter.near", { sort: "id", filter: { shelf: null } }],
    ["search.filter.near.id", { sort: "id", filter: { shelf: null, near: { id: "secret" } } }],
    ["search.filter.near.id", { sort: "id", filter: { shelf: null, near: { id: 1.5 } } }],
    ["search.filter.shelf", { sort: "id", filter: { shelf: "secret\ud800", near: { id: 1 } } }],
    ["sort", { sort: "secret; drop table item" }],
    ["sort", undefined],
  ])("a bad %s is a BindingError that names it, and holds no value", async ([parameter, search]) => {
    const error = await rejection(items().search(search));
    expect(error).toBeInstanceOf(BindingError);
    expect(error).toMatchObject({ statement: "ItemDao.search", parameter });
    expect(error.message).toMatch(/^ItemDao\.search: /);
    expect(error.message + error.stack).not.toContain("secret");
  });

  test("each variant of a splice is read by its own types", async () => {
    const columns = ["name", "id::bigint", "to_jsonb(name)"].map((what) => items().column(2, what, "desc"));
    expect(await Promise.all(columns)).toEqual(["bow", "2", "bow"]);
    expect(await collect(items().stream("id desc"))).toEqual([3, 2, 1]);
    await expect(collect(items().stream("name"))).rejects.toThrow(BindingError);
  });

  test("a method parameter beats a property of the same name", async () => {
    expect(await items().shadowed({ id: 1, name: "property", shelf: null }, "parameter")).toBe("property/parameter");
    expect(await items().destructured({ id: 2 })).toBe("bow");
  });

  test("a batch zips its arrays, but for a @SingleValue", async () => {
    expect(await items().rename([1, 2], ["axe", "bow"], ["top", "low"])).toEqual([1, 0]);
  });

  test("odd names and odd SQL stay text", async () => {
    const odd = createOddDao(connection.db);
    const row = { class: 1, ["__proto__"]: "p", größe: 2, "a b": "c", price$: 3, 'x"y': null };
    await odd.copy([row]);
    expect(Object.entries(await odd.class(1)).sort()).toEqual(Object.entries(row).sort());
    expect(Object.entries(await odd.__proto__()).sort()).toEqual(Object.entries(row).sort());
    expect(await odd["not an identifier"]("!")).toBe("`${process.exit()}` \\n \\!\\");
    const statement = Object.assign(new Statement(), { row: 1, value: { fields: "f", constructor: 2 } });
    expect(await odd.query(statement)).toEqual(statement);
    expect(await odd.new_(1, 2, 3, 4)).toEqual({ query: 10 });
  });
});
