// Earlier releases list a statement's binary columns by position, and name a record's type by its id.
import { createDao, eachRow, exactlyOne, query, readRecord, recordType } from "sqlmap/runtime";
import { expect, onTestFinished, test } from "vitest";
import { createDatabase } from "../support/database.js";
import { openClient } from "../support/drivers.js";

const sql = "select 7 as id, pi() as ratio, row(8) as pair";
const pair = recordType([["id", "int4"]], (row) => row.int(0));

test("both spellings of a statement ask for the same columns in binary", async () => {
  const { db, close } = await openClient(await createDatabase("select 1"));
  onTestFinished(close);
  const columns = [
    ["id", "int4"],
    ["ratio", "float8"],
  ];
  const earlier = { name: "earlier", sql, columns: [...columns, ["pair", 2249]], binary: [0, 1, 2] };
  const today = { name: "today", sql, columns: [...columns, ["pair", "record"]].map((one) => [...one, "binary"]) };
  const read = (row) => ({ id: row.int(0), pair: readRecord(row, 2, pair), binary: [...row.isBinary].map(Boolean) });
  for (const statement of [earlier, today]) {
    const dao = createDao(db, undefined, (session) => ({
      find: () => query(session, statement, () => [], eachRow(read), exactlyOne),
    }));
    expect(await dao.find()).toEqual({ id: 7, pair: 8, binary: [false, true, true] });
    expect(await dao.find()).toEqual({ id: 7, pair: 8, binary: [true, true, true] });
  }
});
