import { BindingError } from "sqlmap";
import { expect, test } from "vitest";
import { useCases } from "../checks/support.js";

const suite = useCases("create table tag (id int not null, name text not null)", "", {
  sets: `
    /** @SqlBatch insert into tag values (:id, :names) returning name */ add(id: number, names: ReadonlySet<string>): Promise<string[]>;
    /** @SqlBatch insert into tag :tags */ addAll(tags: Set<{ id: number; name: string }>): Promise<number>;
    /** @SqlBatch delete from tag where id = :ids and name = any(:names) */ remove(ids: number[], names: Set<string>): Promise<number[]>;`,
});

test("a batch with no array takes a Set, and beside an array a Set is one value", async () => {
  expect(suite.of("sets")).toEqual([]);
  expect(await suite.typeErrors()).toBe("");
  const dao = await suite.dao("sets");
  expect(await dao.add(1, new Set(["b", "a"]))).toEqual(["b", "a"]);
  expect(await dao.add(1, new Set())).toEqual([]);
  expect(await dao.addAll(new Set([{ id: 2, name: "a" }]))).toBe(1);
  expect(await dao.remove([1, 2], new Set(["a", "b"]))).toEqual([2, 1]);
  await expect(dao.add(1, "ab")).rejects.toThrow(BindingError);
});
