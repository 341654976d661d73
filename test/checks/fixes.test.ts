// Each fix is applied, and the project is generated again.
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { Folder, repository } from "../cli/support.js";
import { createDatabase } from "../support/database.js";
import { openPool } from "../support/drivers.js";

const schema = `
create table shelf (id int primary key, name text not null, note text, "order" int not null default 0);
create table jar (id int primary key, shelf_id int not null references shelf, name text not null, grams int not null);
insert into shelf values (1, 'a', null), (2, 'b', 'x'), (3, 'c', 'y'), (4, 'd', 'z');
insert into jar values (1, 1, 'p', 5), (2, 1, 'q', 6), (3, 3, 'r', 7), (4, 3, 's', 8), (5, 4, 't', 9);`;

const TYPES = `export interface Jar { id: number; name: string }
export interface Shelf {
  id: number;
  /** @OneToMany("j") */
  jars: Jar[];
}\n`;
const dao = (sql, returns = "string[]", parameters = "", top = "") =>
  `${TYPES}${top}\nexport interface Dao {\n/** @SqlQuery${sql.startsWith("(") ? "" : " "}${sql} */\nrun(${parameters}): Promise<${returns}>;\n}\n`;
const JOIN = "select s.id, j.id, j.name from shelf s left join jar j on j.shelf_id = s.id";
const folded = (sql, top) => dao(sql, "Shelf[]", "", top);
const FILTERED = `${JOIN} where s.name <> 'b' order by s.id, j.id limit 2`;
const files = {
  "name.sql": "select nme\nfrom shelf\n",
  "limit.sql": FILTERED.replace(/ (where|order|limit)/g, " -- before $1\n$1").replace("<>", "/* not */ <>") + ";\n",
  "label.sql": "select id, upper(name) as /* loud */ nme from jar",
};

/** A source, and what it has after its first fix. */
const fixable = {
  column: [dao("select nme from shelf"), "select name from"],
  qualified: [dao("select s.nme from shelf s"), "select s.name from"],
  ambiguous: [dao("select nme from shelf s join jar j on true"), "select s.name from"],
  assigned: [dao("update shelf set nme = 'a' returning name"), "set name ="],
  keyword: [dao('select "ordr" from shelf', "number[]"), 'select "order" from'],
  table: [dao("select shelff.name from shelff"), "select shelf.name from shelf "],
  function: [dao("select lowr(name) from shelf"), "lower(name)"],
  constant: [dao("(SQL)", "string[]", "", 'const SQL = "select nme from shelf";'), '"select name from shelf"'],
  file: [dao('({ file: "./name.sql" })'), ""],
  parameter: [dao("select name from jar where grams = :grms", "string[]", "grams: number"), "= :grams"],
  segment: [dao("select name from jar where name = :jar.nme", "string[]", "jar: Jar"), ":jar.name"],
  object: [dao("update jar set :jarr where id = :jar.id returning name", "string[]", "jar: Jar"), "set :jar where"],
  tag: [dao('select id, name from jar\n * @KeyColumn("nam")', "Map<string, number>"), '@KeyColumn("name")'],
  label: [dao("select id, upper(name) as nme from jar", "Jar[]"), "as name from"],
  labelFile: [dao('({ file: "./label.sql" })', "Jar[]"), ""],
  inJson: [
    dao("select json_build_object('note', note) as j from shelf", "{\n/** @StoredAsJson */\nj: { note: string } }[]"),
    "{ note: string | null }",
  ],
  inJsonArray: [
    dao("select json_agg(note) as j from shelf group by id", "{\n/** @StoredAsJson */\nj: string[] }[]"),
    "j: (string | null)[]",
  ],
  inRecords: [
    dao("select array(select j from shelf s left join jar j on j.id = s.id) as jars", "{ jars: Jar[] }"),
    "jars: (Jar | null)[]",
  ],
  splice: [dao("select name from jar order by {{srot}}", "string[]", 'sort: "id" | "name"'), "{{sort}}"],
  naming: [
    dao("select id from jar", "Row[]", "", '/** @Naming("snake_cse") */\nexport interface Row { id: number }'),
    '@Naming("snake_case")',
  ],
  element: [dao("select note from shelf"), "Promise<(string | null)[]>"],
  single: [dao("select note from shelf", "string"), "Promise<string | null>"],
  value: [
    dao('select name, note from shelf\n * @KeyColumn("name")', "Map<string, string>"),
    "Map<string, string | null>",
  ],
  property: [dao("select id, note as name from shelf", "Jar[]"), "name: string | null }"],
  child: [
    dao(JOIN, '{\nid: number;\n/** @OneToOne("j") */\njar: Jar }[]', "", "").replace("j.shelf_id", "j.id"),
    "jar: Jar | null",
  ],
  inline: [dao("select id, note as the_note from shelf", "{ id: number }[]"), "{ id: number; theNote: string | null }"],
  named: [folded(JOIN.replace("s.id,", "s.id, s.name as title,")), "  jars: Jar[];\n  title?: string;\n}"],
  unselected: [dao("select id from jar", "Jar[]"), "select id, jar.name from"],
  nested: [folded(JOIN.replace(", j.name", "")), "j.id, j.name from"],
  prefixed: [
    folded(JOIN.replace("j.id, j.name", "k.id as j$id").replace("jar j on j", "jar k on k")),
    "k.name as j$name",
  ],
  limit: [folded(FILTERED.replace(/ (left|where|order|limit)/g, "\n * $1")), "limit 2) s"],
  limitString: [folded(`("${FILTERED}")`), "limit 2) s"],
  limitFile: [folded('({ file: "./limit.sql" })'), ""],
  limitInner: [folded(`${JOIN.replace("left ", "")} order by 1, j.id offset 1 limit 1`), "exists"],
};
const unfixable = {
  arguments: dao("select lowr(grams, id) from jar"),
  escapes: dao('("select ordr from shelf")', "number[]"),
  fragment: dao("(`select ${PART} from shelf`)", "string[]", "", 'const PART = "nme";'),
  generic: dao("select note from shelf", "Box<string>[]", "", "export interface Box<T> { note: T }"),
  generated: "// Generated by a tool.\n" + dao("select id, note as name from shelf", "Jar[]"),
  distinct: dao("select distinct id from jar", "Jar[]"),
  childFilter: folded(`${JOIN} where j.grams > 5 order by s.id limit 2`),
  childOrder: folded(`${JOIN} order by s.note, j.grams limit 2`),
  random: folded(`${JOIN} order by random() limit 2`),
  childFirst: folded("select s.id, j.id, j.name from jar j join shelf s on j.shelf_id = s.id limit 2"),
};

const project = new Folder();
let pool, before, after;
const of = (diagnostics, name) =>
  diagnostics.filter(
    ({ message, file }) => file === project.at(`${name}.ts`) || new RegExp(`\\b${name}Dao\\b`).test(message),
  );
const sources = (entries) =>
  Object.fromEntries(entries.map(([name, text]) => [`${name}.ts`, text.replace(" Dao ", ` ${name}Dao `)]));

function apply({ edits }) {
  for (const edit of edits.toSorted((a, b) => b.line - a.line || b.column - a.column)) {
    const text = readFileSync(edit.file, "utf8");
    const at = (line, column) =>
      text
        .split("\n")
        .slice(0, line - 1)
        .reduce((sum, { length }) => sum + length + 1, column - 1);
    writeFileSync(
      edit.file,
      text.slice(0, at(edit.line, edit.column)) + edit.text + text.slice(at(edit.endLine, edit.endColumn)),
    );
  }
}

beforeAll(async () => {
  const database = await createDatabase(schema);
  pool = openPool(database);
  project.write({
    "package.json": { type: "module" },
    "tsconfig.json": { extends: path.join(repository, "fixtures/tsconfig.base.json"), include: ["*.ts"] },
    ...files,
    ...sources([...Object.entries(fixable).map(([name, [text]]) => [name, text]), ...Object.entries(unfixable)]),
  });
  before = (await generate({ cwd: project.path, database })).diagnostics;
  for (const name of Object.keys(fixable)) {
    const fix = of(before, name).find(({ fixes }) => fixes)?.fixes[0];
    if (fix) apply(fix);
  }
  project.write(sources(Object.keys(unfixable).map((name) => [name, "export {};"])));
  after = (await generate({ cwd: project.path, database })).diagnostics;
});
afterAll(async () => {
  await pool.close();
  project.remove();
});

test.for(Object.keys(fixable))("mended: %s", (name) => {
  expect(of(before, name)).not.toEqual([]);
  expect(of(after, name)).toEqual([]);
  expect(readFileSync(project.at(`${name}.ts`), "utf8")).toContain(fixable[name][1]);
});

test("nothing else is left", () => expect(after).toEqual([]));

test("comments in the SQL stay", () => {
  expect(project.read("limit.sql").match(/--.*|\/\*.*?\*\//g)).toEqual([
    "-- before where",
    "/* not */",
    "-- before order",
    "-- before limit",
  ]);
  expect(project.read("label.sql")).toContain("as /* loud */ name from");
});

test.for(Object.keys(unfixable))("no fix: %s", (name) => {
  expect(of(before, name).map(({ fixes }) => fixes)).toEqual([undefined]);
});

test.for([
  [
    "limit",
    [
      [1, 1, 2],
      [3, 3, 4],
    ],
  ],
  [
    "limitString",
    [
      [1, 1, 2],
      [3, 3, 4],
    ],
  ],
  [
    "limitFile",
    [
      [1, 1, 2],
      [3, 3, 4],
    ],
  ],
  ["limitInner", [[3, 3, 4]]],
])("a moved LIMIT counts whole roots: %s", async ([name, expected]) => {
  const [create] = Object.entries(await import(project.at(`${name}.sqlmap.ts`))).filter(([key]) =>
    key.startsWith("create"),
  );
  const shelves = await create[1](pool.db).run();
  expect(shelves.map(({ id, jars }) => [id, ...jars.map((jar) => jar.id)])).toEqual(expected);
});
