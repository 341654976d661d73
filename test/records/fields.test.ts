import { expect, test } from "vitest";
import { useCases } from "../checks/support.js";
import { openPool } from "../support/drivers.js";

const schema = `
  create table visit (id int primary key, name text not null, at timestamptz not null);
  insert into visit values (1, 'Ann', '2024-01-01Z');
`;

const built = (key) => `
  /** @SqlQuery select array(select x from (select json_build_object('at', at) as doc from visit) x) as visits */
  built(): Promise<{ visits: { doc: { ${key}: string } }[] }>;`;

const suite = useCases(schema, "", {
  good: `${built("at")}
    /** @KeyColumn("id") @SqlQuery select 7 as id, array(select v from visit v) as visits */ byKey(): Promise<Map<number, { id: number }[]>>;
    /** @SqlQuery select array(select v from visit v(name, id)) as visits */ renamed(): Promise<{ visits: { id: number; name: string }[] }>;
    /** @SqlQuery with recursive n(a, b) as (select 1, 2 union all select b, 3 from n where a = 1) select array(select n from n) as pairs */
    recursive(): Promise<{ pairs: { a: number; b: number }[] }>;`,
});
const faulty = useCases(schema, "", { misspelt: built("when") });

test("a time in JSON that a field builds does not depend on the session's zone", async () => {
  const tokyo = openPool(suite.pool.url, { options: "-c timezone=Asia/Tokyo" });
  const found = await (await suite.dao("good", tokyo.db)).built().finally(tokyo.close);
  expect(found).toEqual({ visits: [{ doc: { at: "2024-01-01T00:00:00Z" } }] });
});

test("JSON that a field builds is checked against its type", () => {
  expect(faulty.of("misspelt").map(({ message }) => message)).toEqual([expect.stringContaining("when")]);
});

test("a table's row keeps its own field names under column aliases", async () => {
  expect(await (await suite.dao("good")).renamed()).toEqual({ visits: [{ id: 1, name: "Ann" }] });
});

test("the rows of a recursive CTE are records", async () => {
  expect((await (await suite.dao("good")).recursive()).pairs).toEqual([
    { a: 1, b: 2 },
    { a: 2, b: 3 },
  ]);
});

test("a Map's array of objects is read from the array of records, not from the key", async () => {
  expect(await (await suite.dao("good")).byKey()).toEqual(new Map([[7, [{ id: 1 }]]]));
});
