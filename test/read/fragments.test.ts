import { expect, test } from "vitest";
import { locate } from "../../generator/model/location.js";
import { runOnce } from "../../generator/pipeline/runner.js";
import { dao, project as folderWithDao, SCHEMA } from "../cli/support.js";
import { createDatabase } from "../support/database.js";
import { project, textAt } from "./project.js";

const expansions = {
  "select {@link COLUMNS} from t": "select id, name from t",
  "{@link FIND}": "select id, name from t",
  "select {@link all.COLUMNS}, {@linkcode PARTS.extra}{@link EMPTY} from t": "select id, name, year from t",
  "select {@link\n * COLUMNS | the columns}\n * from t\n * @see {@link Missing}": "select id, name\nfrom t",
  "select '{@link COLUMNS}', \"{@link A}\", $$ {@link B}$$ -- {@link C}":
    "select '{@link COLUMNS}', \"{@link A}\", $$ {@link B}$$ -- {@link C}",
  "select {@link REMARKED} from t": "select id -- the key\n from t",
  "({@link FIND}) union all ({@link FIND})": "(select id, name from t) union all (select id, name from t)",
  "({@link FIND} limit 1) order by id": "(select id, name from t limit 1) order by id",
  "({@link FIND}) Except for drafts.": "select id, name from t",
};
const mistakes = { COLUMS: "SM1107", changing: "SM1106", PARTS: "SM1120", "PARTS#extra": "SM1120" };

const imports = `import { changing, COLUMNS, EMPTY, FIND, PARTS, REMARKED } from "./sql.js"; import * as all from "./sql.js";`;
const daoOf = (statements) =>
  `${imports} export interface Dao {\n${statements.map((sql, n) => `/** @SqlQuery ${sql} */ s${n}(): Promise<1>;`).join("\n")} }`;
const { statements, problems } = project({
  "sql.ts": `export const COLUMNS = "id, name", FIND = \`select \${COLUMNS} from t\`, EMPTY = "", REMARKED = "id -- the key";
    export const PARTS = { extra: "year" }; export let changing = "id";`,
  "good.ts": daoOf(Object.keys(expansions)),
  "bad.ts": daoOf(Object.keys(mistakes).map((name) => `select {@link ${name}}`)),
});

test.for(Object.entries(expansions).map((entry, n) => [...entry, `s${n}`]))("%j", ([, expected, name]) => {
  const { sql } = statements("good.ts")[name].action;
  expect(sql.text).toBe(expected);
  for (const { 0: letter, index: start } of sql.text.matchAll(/\w/g))
    expect(textAt(locate(sql, { start, end: start + 1 }))).toBe(letter);
});

test("a link must name a constant string", () => {
  expect(problems("bad.ts")).toEqual(Object.entries(mistakes).map(([name, code]) => `${code} ${name}`));
});

test("a changed constant is noticed, and an error points into it", async () => {
  const dir = folderWithDao({
    "shared/sql.ts": 'export const KEY = "id";',
    "src/movies.ts": `import { KEY } from "../shared/sql.js";\n${dao("select {@link KEY} from movie")}`,
  });
  const options = { cwd: dir.path, database: await createDatabase(SCHEMA) };
  expect(await runOnce(options)).toMatchObject({ ok: true });
  dir.write({ "shared/sql.ts": 'export const KEY = "idd";' });
  expect((await runOnce(options)).diagnostics).toMatchObject([{ file: dir.at("shared/sql.ts"), line: 1, column: 21 }]);
});
