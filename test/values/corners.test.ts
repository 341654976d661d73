import { expect, test } from "vitest";
import { Badge } from "../../fixtures/values/src/corners.js";
import { createCornerDao } from "../../fixtures/values/src/corners.sqlmap.js";
import { onPool } from "../support/fixture.js";

const badge = (fields = {}) => Object.assign(new Badge(), { id: 1, holder: "x" }, fields);
const tasks = [
  { status: "open", note: null },
  { status: "done", note: "n", minutes: 1 },
];

onPool("values", (connection) => {
  const dao = () => createCornerDao(connection.db);

  test.for([
    { open: { id: 1n, colour: "red", nested: [1] } },
    { totals: { net: 1, gross: 2 } },
    { point: [1] },
    { point: [1, "a"] },
    { series: [new Date(0), 1n, 2n] },
    { none: {} },
    { meta: [1] },
    ...tasks.map((task) => ({ task })),
    { badge: badge() },
    { ranked: badge({ rank: 2 }) },
    { stamp: new Date(0) },
  ])("%o comes back from JSON as it went in", async (corners) => {
    expect(await dao().echo(corners)).toStrictEqual(corners);
  });

  test("an index signature does not bring back what is ignored", async () => {
    expect(await dao().echo({ open: { id: 1n, cache: "x" } })).toStrictEqual({ open: { id: 1n } });
  });

  test.for([{ point: [] }, { point: [1, "a", 2] }, { none: { a: 1 } }, { totals: { net: 1, gross: "2" } }])(
    "%o is refused",
    async (corners) => {
      await expect(dao().echo(corners)).rejects.toMatchObject({ name: "BindingError" });
    },
  );

  test.for(tasks)("a variant's property may be only null, or forbidden", async (task) => {
    expect(await dao().task(task)).toStrictEqual(task);
  });

  test.for(["null", "5"])("%s is no object", async (text) => {
    await expect(dao().meta(text)).rejects.toMatchObject({ name: "MappingError" });
  });

  test("JSON keys may be spelled as columns that would map", async () => {
    expect(await dao().looseKeys()).toStrictEqual({ userId: 1, address1: "x" });
  });

  test("Readonly of a class is an instance", async () => {
    expect(await dao().badge()).toStrictEqual(badge());
  });
});
