import { expect, test } from "vitest";
import { locate } from "../../generator/model/location.js";
import { project, textAt } from "./project.js";

const tags = {
  "/** @SqlQuery select 1 */": "select 1",
  "/**@SqlQuery select 2*/": "select 2",
  "/**\n   * Finds.\n   * @SqlQuery\n   * select\n   *   *\n   *\n   * from t\n   */": "select\n  *\n\nfrom t",
  "/** @SqlQuery select a\n * b\n from t */": "select a\n * b\n from t",
  "/** @SqlQuery\n * select a\n * @> b and c\n * @@ d\n * @param x Ignored.\n */": "select a\n@> b and c\n@@ d",
  "/** @SqlQuery select '\n * @a', \"\n * @b\", $x$\n * @c$x$, e'\\'\n * @d'\n * @returns It's one. */":
    "select '\n@a', \"\n@b\", $x$\n@c$x$, e'\\'\n@d'",
  "/** @SqlQuery select a$b$c -- it's\n * @returns It's a$b$c. */": "select a$b$c -- it's",
  "/** @SqlQuery select @x, '`' from t */": "select @x, '`' from t",
  "/** @SqlQuery (select 1) union (select 2) */": "(select 1) union (select 2)",
  "/** @SqlQuery select größe, '😀' as b */": "select größe, '😀' as b",
  '/** @SqlQuery("select \\"a\\"" + ` from ${TABLE}`) It\'s prose. */': 'select "a" from t',
  "/** @SqlQuery({@link FIND}) */": "select id from t limit 10",
  '/** @SqlQuery ({ file: "./find.sql" }) */': "select 1\nfrom t\n",
};

const decorators = {
  '"a\\n\\tb\\u{1F600}c\\x41\\\nd"': "a\n\tb😀cAd",
  "`${FIND} offset ${1 + 2}`": "select id from t limit 10 offset 3",
  "(all.QUERIES.find as string) + Names.Order + Holder.TAIL": "select 3 order by 1 desc",
  "String.raw`select '\\d' from ${all.TABLE}`": "select '\\d' from t",
  "{ file }": "select 1\nfrom t\n",
};

const imports = 'import { FIND, Holder, Names, TABLE } from "./constants.js"; import * as all from "./constants.js";';
const { statements, read, at } = project({
  "constants.ts": `export const TABLE = "t"; const LIMIT = 10; export const FIND = \`select id from \${TABLE} limit \${LIMIT}\`;
    export const QUERIES = { find: "select 3", other: Date.now() } as const;
    export enum Names { Order = " order by 1" } export class Holder { static readonly TAIL = " desc" }`,
  "find.sql": "select 1\nfrom t\n",
  "tags.ts": `${imports} export interface Dao {\n${Object.keys(tags)
    .map((tag, n) => `${tag} s${n}(): Promise<1>;`)
    .join("\n")} }`,
  "decorators.ts": `${imports} import { SqlQuery } from "sqlmap"; const file = "find.sql";
    export class Dao {\n${Object.keys(decorators)
      .map((sql, n) => `@SqlQuery(${sql}) s${n}!: () => Promise<1>;`)
      .join("\n")} }`,
});

const cases = (file, table) => Object.entries(table).map(([source, expected], n) => [source, expected, file, `s${n}`]);

test.each([...cases("tags.ts", tags), ...cases("decorators.ts", decorators)])("%j", (_, expected, file, name) => {
  const { sql } = statements(file)[name].action;
  expect(sql.text).toBe(expected);
  // Each letter that was not written as an escape leads back to itself.
  for (const { 0: letter, index: start } of sql.text.matchAll(/[a-zö]/g)) {
    expect(textAt(locate(sql, { start, end: start + 1 }))).toBe(letter);
  }
});

test("constants and SQL files are dependencies", () => {
  expect(read("tags.ts").dependencies).toEqual(expect.arrayContaining([at("constants.ts"), at("find.sql")]));
});
