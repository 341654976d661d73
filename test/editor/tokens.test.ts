import { afterAll, beforeAll, expect, test } from "vitest";
import { dao, Folder, SCHEMA, TSCONFIG } from "../cli/support.js";
import { openEditor } from "./client.js";

const dir = new Folder().write({
  "package.json": { type: "module" },
  "tsconfig.json": TSCONFIG,
  "schema.sql": SCHEMA,
  "src/movies.ts": dao(),
  "src/filed.ts": dao().replace(" select id from movie", '({ file: "./ids.sql" })'),
  "src/ids.sql": "select id from movie",
});

let editor;
beforeAll(async () => void (editor = await openEditor(dir.path)));
afterAll(async () => {
  await editor.close();
  dir.remove();
});

/** Each token as `text/type`, once it is seen to lie within a line and after the one before. */
async function tokensOf(text, name = "src/movies.ts") {
  const { textDocument } = editor.type(name, text);
  const { data } = await editor.request("semanticTokens/full", { textDocument });
  const lines = text.split(/\r?\n/);
  const found = [];
  for (let at = 0, line = 0, start = 0, end = 0; at < data.length; at += 5) {
    const [down, right, length, type] = data.slice(at, at + 4);
    if (down > 0) [line, start, end] = [line + down, 0, 0];
    start += right;
    expect(down >= 0 && length > 0 && start >= end && start + length <= lines[line].length, text).toBe(true);
    end = start + length;
    found.push(
      `${lines[line].slice(start, end)}/${editor.capabilities.semanticTokensProvider.legend.tokenTypes[type]}`,
    );
  }
  return found;
}

test.for([
  [
    "select m.name, count(*) as n from public.movie m, film where id >= :a.b::int order by 1.5 nulls first",
    `select/keyword m/variable name/property count/function */operator as/keyword n/property from/keyword
    public/namespace movie/class m/variable film/class where/keyword id/property >=/operator :a.b/parameter ::/operator
    int/type order/keyword by/keyword 1.5/number nulls/keyword first/keyword`,
  ],
  [
    `insert into movie (name, "Year") values ($$a$$, left(:s, 1)) on conflict do update set first = 'it''s'`,
    `insert/keyword into/keyword movie/class name/property "Year"/property values/keyword $$a$$/string left/function
    :s/parameter 1/number on/keyword conflict/keyword do/keyword update/keyword set/keyword first/property =/operator
    'it''s'/string`,
  ],
  [
    "with t as (select extract(year from born), a[lo:hi], cast(x as text)) table t",
    `with/keyword t/class as/keyword select/keyword extract/function year/property from/keyword born/property a/property
    lo/property :/operator hi/property cast/keyword x/property as/keyword text/type table/keyword t/class`,
  ],
  ["select {{sort}}, '{{no}}', 'open", "select/keyword {{sort}}/macro '{{no}}'/string 'open/string"],
])("%s", async ([sql, expected]) => {
  expect(await tokensOf(dao(sql))).toEqual(expected.split(/\s+/));
});

test("a comment's stars, prose and other tags are left alone, also with CRLF", async () => {
  const text = dao("select '🎬\n   * b' -- why\n   * from movie\n   * @deprecated select\n  ");
  expect(await tokensOf(text.replace("/**", "/** From here.\n   *").replaceAll("\n", "\r\n"))).toEqual([
    ...["select/keyword", "'🎬/string", "b'/string", "-- why/comment", "from/keyword", "movie/class"],
  ]);
});

test("a constant that two statements share is coloured once, and so is each link to it", async () => {
  const one = dao("select id {@link FROM}");
  const text = `const FROM = "from\\nmovie";\n${one}${one.replace("MovieDao", "OtherDao")}`;
  const link = ["select/keyword", "id/property", "{@link FROM}/macro"];
  expect(await tokensOf(text)).toEqual(["from/keyword", "movie/class", ...link, ...link]);
});

test("a statement's file is coloured", async () => {
  const tokens = await tokensOf("/* a\nb */ select 1", "src/ids.sql");
  expect(tokens).toEqual(["/* a/comment", "b *//comment", "select/keyword", "1/number"]);
});

test("every prefix of a statement has its tokens", async () => {
  const sql = `select E'\\'', "", 1x, $1, $q$ é $q$ \\ {{a.b}} {@link X} -- c\n from s.t) where a[:b.c] /* d`;
  const prefixes = Array.from(sql.slice(5), (_, index) => sql.slice(0, index + 6));
  const tokens = await tokensOf(prefixes.map((prefix, index) => dao(prefix).replace("Movie", `M${index}`)).join(""));
  expect(tokens.filter((token) => token === "select/keyword")).toHaveLength(prefixes.length);
  expect(editor.logs).toEqual([]);
});
