import { databaseOf, withOptions } from "sqlmap";
import { beforeEach, describe, expect, test } from "vitest";
import { useCases } from "../checks/support.js";

const BASE = `export abstract class Base { #calls = 0; get calls() { return this.#calls; } protected note() { this.#calls++; } }`;

/** `useCases` moves whole lines to the top of the file, so the class is joined by a line end that it does not split at. */
const classWith = (members, heritage = "") =>
  `export class Dao ${heritage} {
    /** @SqlUpdate insert into item default values */ declare add: () => Promise<void>;
    /** @SqlQuery select count(*)::int from item */ declare count: () => Promise<number>;
    /** @Transaction */ async during(work: (self: Dao) => Promise<unknown>) { await this.add(); return work(this); }
    async later() { await null; return this.count(); }
    async *counts() { yield await this.count(); }
    get counted() { return this.count(); }
    chain() { return this; }
    ${members}
  }`.replaceAll("\n", "\r");

const KINDS = {
  plain: classWith("read() { return this.count(); }"),
  field: classWith(
    "static #made = 0; #n = Dao.#made++; read() { this.#n++; return this.#count(); } #count() { return this.count(); }",
  ),
  arrow: classWith("read = async () => { await null; return this.count(); };"),
  bound: classWith("constructor() { this.read = this.read.bind(this); } read() { return this.count(); }"),
  base: `${BASE}\n${classWith("read() { this.note(); return this.count(); }", "extends Base")}`,
};

describe("the outer DAO and a @Transaction method", () => {
  const suite = useCases("create table item (id serial)", "", {
    ...KINDS,
    other: classWith("#n = 7; static peek(counter: Dao) { return counter.#n; }"),
    brand: classWith("#n = 7; static is(value: object) { return #n in value; }"),
    remedied: classWith("private n = 7; static peek(counter: Dao) { return counter.n; }"),
  });
  beforeEach(() => suite.pool.db.query("delete from item"));

  const seenBy = async (dao) => [
    await dao.count(),
    await dao.read(),
    await dao.later(),
    await dao.counted,
    await dao.chain().count(),
    (await dao.counts().next()).value,
    await withOptions(dao, { timeoutMs: 5000 }).read(),
    await databaseOf(dao).execute("select from item"),
  ];
  const all = (count) => Array(8).fill(count);

  test.for(Object.keys(KINDS))("%s: only this is in the transaction", async (name) => {
    const [outer, second] = [await suite.dao(name), await suite.dao(name)];
    const seen = await outer.during(async (self) => [await seenBy(self), await seenBy(outer), await seenBy(second)]);
    expect(seen).toEqual([all(1), all(0), all(0)]);
    expect(suite.codesOf(name)).toEqual([]);
  });

  test.for(Object.keys(KINDS))("%s: the outer DAO's transaction outlives a rollback around it", async (name) => {
    const outer = await suite.dao(name);
    const undone = outer.during(async () => {
      await outer.during(async () => {});
      await outer.add();
      throw new Error("undo");
    });
    await expect(undone).rejects.toThrow("undo");
    expect(await outer.count()).toBe(2);
  });

  test("the outer DAO is an instance, shares its state, and its methods can be wrapped", async () => {
    const outer = await suite.dao("base");
    const { count } = outer;
    let spied = 0;
    outer.count = function () {
      spied++;
      return count.call(this);
    };
    expect(await outer.during((self) => self.read())).toBe(1);
    expect([outer.calls, spied, outer.constructor.name]).toEqual([1, 1, "Dao"]);
    expect(outer).toBeInstanceOf(outer.constructor);
    expect(outer.read).toBe(outer.read);
  });

  test("a class that uses a #name on another object keeps working, with a warning", async () => {
    expect(["other", "brand", "remedied"].map(suite.codesOf)).toEqual([["SM1412"], ["SM1412"], []]);
    const [other, brand] = [await suite.dao("other"), await suite.dao("brand")];
    expect([other.constructor.peek(other), brand.constructor.is(brand)]).toEqual([7, true]);
  });

  test("the output compiles", async () => expect(await suite.typeErrors()).toBe(""));
});
