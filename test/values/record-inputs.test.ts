import { describe, expect, test } from "vitest";
import { useCases } from "../checks/support.js";

const schema = `create table guest (id integer primary key, nick_name text, photo bytea, seen_at timestamptz, tags text[], extra jsonb)`;
const listed = (columns, type, select = "1") =>
  `/** @SqlQuery select ${select} from jsonb_to_recordset(:rows) x(${columns}) */ q(rows: ${type}[]): Promise<unknown[]>;`;
const populated = (type) =>
  `/** @SqlUpdate insert into guest select * from json_populate_recordset(null::guest, :rows) returning nick_name */ q(rows: ${type}[]): Promise<unknown[]>;`;

const wrong = {
  "camelCase for a listed column": ["SM3040", listed("nick_name text", "{ nickName: string }")],
  "an unquoted column": ["SM3040", listed("nickName text", "{ nickName: string }")],
  "a listed column with no key": ["SM3040", listed("id int, rank int", "{ id: number }")],
  "camelCase for a table's column": ["SM3040", populated("{ id: number; nickName: string }")],
  "@ColumnName, which JSON ignores": [
    "SM3040",
    populated(`{ id: number; /** @ColumnName("nick_name") */ alias: string }`),
  ],
  "a patch over a row": [
    "SM3040",
    `/** @SqlUpdate update guest g set nick_name = (jsonb_populate_record(g, :patch)).nick_name */ q(patch: { nickName?: string }): Promise<void>;`,
  ],
  "a row type that is not in FROM": [
    "SM3040",
    `/** @SqlQuery select id from jsonb_populate_record(null::guest, :row) */ q(row: { nickName: string }): Promise<unknown[]>;`,
  ],
  base64: ["SM3041", populated("{ id: number; photo: Uint8Array }")],
  "base64 in an array": ["SM3041", listed("photos bytea[]", "{ photos: Buffer[] }")],
  "a Map": ["SM3041", populated("{ id: number; tags: Map<string, string> }")],
  "a number for a timestamp": ["SM3041", populated("{ id: number; seen_at: number }")],
  "an array for one record, or null": [
    "SM3042",
    `/** @SqlQuery select id from jsonb_to_record(:a.b::jsonb) x(id int) */ q(a: { b: { id: number }[] | null }): Promise<unknown[]>;`,
  ],
};
const bytes = new Uint8Array([0, 255]);
const fine = {
  "a quoted column": [listed(`"nickName" text`, "{ nickName: string }", `"nickName"`), { nickName: "n" }, "n"],
  "@Naming": [populated("Guest"), { id: 1, nickName: "n" }, "n"],
  "decoded bytes": [listed("photo text", "{ photo: Uint8Array }", "decode(photo, 'base64')"), { photo: bytes }, bytes],
  "a part of a table's columns": [
    populated("{ id: bigint; seen_at: Date; tags: Set<string>; extra: Map<number, number>; selected: boolean }"),
    { id: 2n, seen_at: new Date(0), tags: new Set("a"), extra: new Map(), selected: true },
    null,
  ],
};

describe("an object that is spread over columns", () => {
  const suite = useCases(
    schema,
    `/** @Naming("snake_case") */ export interface Guest { id: number; nickName: string }`,
    {
      ...Object.fromEntries(Object.entries(wrong).map(([name, [, source]]) => [name, source])),
      ...Object.fromEntries(Object.entries(fine).map(([name, [source]]) => [name, source])),
    },
  );

  test.for(Object.keys(wrong))("%s is a warning", (name) => {
    expect(suite.of(name)).toMatchObject([{ code: wrong[name][0], severity: "warning" }]);
  });

  test.for(Object.keys(fine))("%s raises nothing, and arrives", async (name) => {
    const [, row, expected] = fine[name];
    expect(suite.of(name)).toEqual([]);
    expect(await (await suite.dao(name)).q([row])).toEqual([expected]);
  });
});

describe("a parameter that can never be spread", () => {
  const source = (type) =>
    `/** @SqlQuery select id from jsonb_to_recordset(:rows) x(id int) */ q(rows: ${type}): Promise<unknown[]>;`;
  const suite = useCases(schema, "", { object: source("{ id: number }"), string: source("string") });

  test.for(["object", "string"])("one %s is an error", (name) => {
    expect(suite.of(name)).toMatchObject([{ code: "SM3042", severity: "error" }]);
  });
});
