import { BindingError, column, database, MappingError } from "sqlmap";
import { beforeEach, expect, test } from "vitest";
import { Account } from "../../fixtures/values/src/accounts.js";
import { createAccountDao } from "../../fixtures/values/src/accounts.sqlmap.js";
import { cellBinder, createCellDao } from "../../fixtures/values/src/cells.sqlmap.js";
import { Money } from "../../fixtures/values/src/codecs.js";
import { onEachDriver, onPool, rejection } from "../support/fixture.js";

onEachDriver("values", (connection, driver) => {
  const withSetting = (setting) =>
    database(connection.db).transaction(async (tx) => {
      // Prepared first, so that the setting must count for a statement that is in use.
      await createCellDao(tx).all();
      await tx.execute(`set local ${setting}`);
      return (await createCellDao(tx).all())[0];
    });
  beforeEach(() => connection.sql("delete from cell"));

  test.for(["instant", "stamp_text", "instant_text", "day", "day_text"])(
    "a non-ISO DateStyle is refused for %s",
    async (column) => {
      await connection.sql(`insert into cell (${column}) values ('2020-01-02')`);
      for (const style of ["SQL, DMY", "German", "Postgres"]) {
        await expect(withSetting(`datestyle = '${style}'`)).rejects.toMatchObject({ name: "MappingError", column });
      }
    },
  );

  test("bytea_output does not change bytes", async () => {
    await connection.sql(String.raw`insert into cell (bytes) values ('\x005c78ff41')`);
    expect((await withSetting("bytea_output = escape")).bytes).toEqual(Uint8Array.of(0, 92, 120, 255, 65));
  });

  test.skipIf(["fallback", "pipeline"].includes(driver.name))("extra_float_digits does not round floats", async () => {
    await connection.sql("insert into cell (double, real) values (0.1::float8 + 0.2::float8, 1.234567)");
    expect(await withSetting("extra_float_digits = -3")).toEqual({ double: 0.1 + 0.2, real: 1.234567 });
  });
});

onPool("values", (connection) => {
  const dao = () => createCellDao(connection.db);
  beforeEach(() => connection.sql("delete from cell"));

  test.for([
    ["big_number", "9007199254740992", /beyond the integers/],
    ["nearest", "1e400", /beyond the range/],
    ["instant", "'infinity'", /infinite/],
    ["stamp", "'-infinity'", /infinite/],
    ["day", "'infinity'", /infinite/],
    ["day", "'300000-01-01'", /beyond the range of a Date/],
    ["stamp", "'290000-01-01'", /beyond the range of a Date/],
    ["size", "'XL'", /none of the values/],
    ["level", "3", /none of the values/],
    ["moods", "'{glad,NULL}'", /at \$\[1\] is NULL/],
    ["matrix", "'{1,2}'", /fewer dimensions/],
    ["texts", "'{{a},{b}}'", /more dimensions/],
    ["json_text", "'true'", /is a boolean, where its type wants a string/],
    ["price", "-1", /refused by its codec: no amount of money/],
  ])("%s = %s is a MappingError", async ([column, value, message]) => {
    await dao().all();
    await connection.sql(`insert into cell (${column}) values (${value})`);
    // In binary, which a prepared statement uses, and as text.
    for (const prepare of [true, false]) {
      const error = await rejection(createCellDao(connection.db, { prepare }).all());
      expect(error).toBeInstanceOf(MappingError);
      expect(error).toMatchObject({ statement: "CellDao.all", column });
      expect(error.message).toMatch(message);
    }
  });

  test.for([
    ["1 year 2 mons -3 days +04:05:06.7", "[2020-01-02,2020-03-04)"],
    ["00:00:00", "empty"],
    ["-1 days", '(,"0044-03-15 BC")'],
    ["100:00:00", "[-infinity,infinity)"],
  ])("the interval %s and the range %s keep the default spelling", async ([span, period]) => {
    expect(await dao().styled(span, period)).toEqual({ span, period });
  });

  test.for([
    ["intervalstyle = iso_8601", "span"],
    ["intervalstyle = sql_standard", "span"],
    ["intervalstyle = postgres_verbose", "span"],
    ["datestyle = Postgres", "period"],
    ["datestyle = German", "period"],
  ])("%s is refused", async ([setting, label]) => {
    await database(connection.db).transaction(async (tx) => {
      await tx.execute(`set local ${setting}`);
      const refusal = { name: "MappingError", column: label };
      await expect(createCellDao(tx).styled("1 day", "[2020-01-02,)")).rejects.toMatchObject(refusal);
      const adHoc = { span: "interval '1 day'", period: "datemultirange '{[2020-01-02,)}'" }[label];
      await expect(tx.query(`select ${adHoc} as ${label}`).one(column.string)).rejects.toMatchObject(refusal);
    });
  });

  test("@NotNull is still checked at run time", async () => {
    await dao().add({});
    await expect(dao().trusted()).rejects.toThrow(/"text" is NULL/);
  });

  test.for([
    { int: NaN },
    { bigNumber: 2 ** 53 },
    { big: 1 },
    { mood: "sad" },
    { instant: new Date(NaN) },
    { instant: "2020-01-01" },
    { dayText: "01/02/2020" },
    { dayText: "2023-02-29" },
    { moods: [null] },
    { matrix: [[]] },
    { texts: "abc" },
    { jsonb: { value: new Map() } },
  ])("%o is a BindingError", async (cell) => {
    await expect(dao().add(cell)).rejects.toThrow(BindingError);
    expect(await dao().all()).toEqual([]);
  });

  test("an offset in a string counts, for a zoneless column too", async () => {
    const [instantText, stampText] = ["2020-01-01T00:30:00.123456+02:00", "2020-01-01 00:30+02"];
    await dao().add({ instantText, stampText, dayText: instantText });
    expect(await dao().all()).toEqual([
      { instantText: "2019-12-31T22:30:00.123456Z", stampText: "2019-12-31T22:30:00", dayText: "2020-01-01" },
    ]);
  });

  test("years before 1 and past Date's last keep their meaning", async () => {
    await connection.sql(
      "insert into cell (day, day_text, instant_text) values ('0044-03-15 BC', '5874897-12-31', '294276-01-01 00:00+01')",
    );
    const cell = { day: new Date("-000043-03-15"), dayText: "+5874897-12-31", instantText: "+294275-12-31T23:00:00Z" };
    await dao().add(cell);
    expect(await dao().all()).toEqual([cell, cell]);
  });

  test("a Date is cut to milliseconds alike in text and in binary", async () => {
    await connection.sql(
      "insert into cell (instant, stamp) values ('1969-12-31 23:59:59.999999Z', '2024-05-06 07:08:09.123999')",
    );
    const expected = [{ instant: new Date(-1), stamp: new Date("2024-05-06T07:08:09.123Z") }];
    expect([
      await createCellDao(connection.db, { prepare: false }).all(),
      await dao().all(),
      await dao().all(),
    ]).toEqual(Array(3).fill(expected));
  });

  test("an array's bounds do not show", async () => {
    await connection.sql("insert into cell (texts) values ('[0:1]={a,b}')");
    expect(await dao().all()).toEqual([{ texts: ["a", "b"] }]);
  });

  test("a row reads the same through to_json", async () => {
    const cell = {
      big: 2n ** 62n + 1n,
      bigText: "9007199254740993",
      exact: "1.50",
      double: NaN,
      mood: "glad",
      instant: new Date(1),
      stamp: new Date(-1e14),
      day: new Date(0),
      bytes: Uint8Array.of(1, 2),
      uniqueIds: new Set([2n ** 60n + 1n]),
      prices: [new Money(10n ** 20n + 10n)],
    };
    await dao().add(cell);
    expect(await dao().asJson()).toStrictEqual([cell]);
    await connection.sql("update cell set big_number = 9007199254740993");
    await expect(dao().asJson()).rejects.toThrow(/big_number is beyond/);
  });

  test("a binder writes what a DAO writes", async () => {
    const cell = {
      big: 1n,
      stamp: new Date(-1e14),
      day: new Date(0),
      moods: [],
      matrix: [[1]],
      jsonb: { value: [] },
      prices: [new Money(5n)],
    };
    const sql =
      "insert into cell (big, stamp, day, moods, matrix, jsonb, prices, text) values (:big, :stamp, :day, :moods, :matrix, :jsonb, :prices, :text)";
    await database(connection.db).execute(sql, cellBinder(cell));
    expect(await dao().all()).toStrictEqual([cell]);
  });

  test("a union of scalars binds whichever it is given", async () => {
    expect([await dao().either(new Date(0)), await dao().either("1970-01-01T00:00")]).toEqual([
      new Date(0),
      new Date(0),
    ]);
  });

  test("naming, @ColumnName, @Ignore, @Creator and @UseCodec work both ways", async () => {
    const accounts = createAccountDao(connection.db);
    const account = Object.assign(Account.of("Full Name", 1), { email: "a@example.com", secret: "abc" });
    await accounts.add(account);
    expect(await accounts.only()).toStrictEqual(account);
    expect(await connection.sql("select secret from account")).toEqual([{ secret: "cba" }]);
    expect([await accounts.prefixed(), await accounts.loud()]).toEqual([{ a: 2 }, { userID: 2 }]);
  });
});
