import { beforeEach, expect, test } from "vitest";
import { useCases } from "../checks/support.js";

const SCHEMA = `
  do $$ begin execute format('alter database %I set timezone = ''Asia/Tokyo''', current_database()); end $$;
  create domain amount as numeric not null;
  create table bill (id int primary key, total amount default 0, at timestamptz, big bigint, rates numeric[], who text, day date, clock timestamp);`;
const AT = new Date("2024-05-06T15:30:00Z");
const LONG = "a".repeat(80);
const dated = (sql) => [sql, "at: Date | null", "Date", [AT], AT];
const priced = (sql) => [sql, "n: number | null", "number", [9.99], 9.99];

// The statement, its parameters, its result's type, the arguments of a call, and the one value that comes back.
const CASES = [
  dated("update bill set at = coalesce(:at, current_date) returning at"),
  dated("update bill set at = coalesce(:at, localtimestamp) returning at"),
  dated("update bill set clock = coalesce(:at, now()) returning clock"),
  dated("update bill set (id, at) = (1, least(:at, current_date)) returning at"),
  dated("update bill set at = case when :at < current_date then :at else current_date end returning at"),
  dated("update bill set day = :at, at = coalesce(:at, day) returning at"),
  dated("update bill set at = (select coalesce(:at, current_date)) returning at"),
  dated("insert into bill (id, at) select 2, coalesce(:at, current_date) returning at"),
  dated(
    "with given as (select coalesce(:at, current_date) as at) insert into bill (id, at) select 2, at from given returning at",
  ),
  dated("select at from bill where at = coalesce(:at, current_date)"),
  dated("select at from bill where at between coalesce(:at, current_date) and coalesce(:at, current_date)"),
  priced("update bill set total = coalesce(nullif(:n, 0), case when id in (1) then 1 end) returning total"),
  priced("update bill set total = total + coalesce(:n, 0) returning total"),
  priced("insert into bill (id, total) values (2, greatest(:n, 0)) returning total"),
  priced("insert into bill (id) values (1) on conflict (id) do update set total = coalesce(:n, 0) returning total"),
  priced(
    "merge into bill using (select 1) one on true when matched then update set total = coalesce(:n, 0) returning total",
  ),
  ["update bill set big = coalesce(:n, 0) returning big", "n: number", "number", [2 ** 40], 2 ** 40],
  ["update bill set rates = coalesce(:n, array[0]) returning rates[1]", "n: number[]", "number", [[0.5]], 0.5],
  ["update bill set who = coalesce(:who, current_user) returning who", "who: string", "string", [LONG], LONG],
  // What the sibling's type allowed still works.
  ["update bill set total = coalesce(:n, 3) returning total", "n: number | null", "number", [null], 3],
  ["update bill set total = coalesce(:n, 1) returning total", "n: bigint", "number", [4n], 4],
  ["update bill set total = abs(coalesce(:n, 0)) / 2 returning total", "n: number", "number", [5], 2],
  [
    "update bill set total = case when true then :n else :n / 2 end + :n / 2 returning total",
    "n: number",
    "number",
    [5],
    7,
  ],
  [
    "update bill set at = coalesce(:day, current_date) returning at::date",
    "day: string",
    "string",
    ["2024-05-06"],
    "2024-05-06",
  ],
];

const sourceOf = ([sql, parameters, type]) => [
  sql,
  `/** @SqlQuery ${sql} */ run(${parameters}): Promise<(${type} | null)[]>;`,
];
const cases = useCases(SCHEMA, "", {
  ...Object.fromEntries(CASES.map(sourceOf)),
  reset: `/** @SqlUpdate delete from bill */ clear(): Promise<void>;
    /** @SqlUpdate insert into bill (id, at) values (1, :at) */ add(at: Date): Promise<void>;`,
});

beforeEach(async () => {
  const dao = await cases.dao("reset");
  await dao.clear();
  await dao.add(AT);
});

test.each(CASES)("a parameter loses nothing in: %s", async (sql, _parameters, _type, values, expected) => {
  expect(await (await cases.dao(sql)).run(...values)).toEqual([expected]);
});
