import { describe, expect, test } from "vitest";
import { useCases } from "../checks/support.js";

const schema = `
  create table band (id int primary key, name text not null, rider text, colour text, line1 text, created_at date);
  create table record (id int primary key, band_id int not null references band, title text not null, notes text);
  create table staff (id int primary key, boss_id int references staff);
  insert into band values (1, 'Low', '{"tea":true}', 'red');
  insert into record values (10, 1, 'Hey', '{"tea":false}');
  insert into staff values (1, null), (2, 1);`;
const shared = `export interface Id { /** @PrimaryKey */ id: number }
export interface Disc { /** @PrimaryKey */ title: string }
export interface Rider { tea: boolean }`;
const q = (sql, type, tags = "") => `/** ${tags} @SqlQuery ${sql} */ q(): Promise<${type}>;`;
const JOIN = "from band b join record r on r.band_id = b.id";
const discs = [{ id: 1, records: [{ title: "Hey" }] }];

/** The mistake, its code, the remedy's words, the edit that follows them, and what the mended program gives. */
const mistakes = {
  "an optional object over text": [
    q("select rider from band", "{ rider?: Rider }[]"),
    "SM4028",
    "@StoredAsJson",
    ["rider?", "/** @StoredAsJson */ rider?"],
    [{ rider: { tea: true } }],
  ],
  "a child's object over text": [
    q(`select b.id, r.* ${JOIN}`, "{ record: { title: string; notes?: Rider } }[]"),
    "SM4028",
    "@StoredAsJson",
    ["notes?", "/** @StoredAsJson */ notes?"],
    [{ record: { title: "Hey", notes: { tea: false } } }],
  ],
  "a plural namespace with an initializer": [
    `export class Band { /** @PrimaryKey */ id!: number; /** @OneToMany */ records: Disc[] = [] }
    ${q(`select b.id, r.title ${JOIN}`, "Band[]")}`,
    "SM4029",
    '@OneToMany("record")',
    ["@OneToMany", '@OneToMany("record")'],
    discs,
  ],
  "an alias for the namespace": [
    q(`select b.id, r.title ${JOIN}`, "(Id & { /** @OneToMany */ records?: Disc[] })[]"),
    "SM4029",
    'give r the alias "records"',
    [/\br\b/g, '"records"'],
    discs,
  ],
  "an array without its tag": [
    q(`select b.id, r.title ${JOIN}`, "(Id & { records?: Disc[] })[]"),
    "SM4029",
    '@OneToMany("record")',
    ["records?", '/** @OneToMany("record") */ records?'],
    discs,
  ],
  "an item that has the element's name": [
    q("select b.id, disc.title from band b, record disc", '(Id & { /** @OneToMany("lp") */ records?: Disc[] })[]'),
    "SM4029",
    '@OneToMany("record")',
    ["lp", "record"],
    discs,
  ],
  "underscores for a prefix": [
    q(`select b.id, r.title as record_title ${JOIN}`, "(Id & { record?: Disc })[]"),
    "SM4029",
    '"record$title"',
    ["record_title", '"record$title"'],
    [{ id: 1, record: { title: "Hey" } }],
  ],
  "a misspelt label, in a Map": [
    q("select id, 7 as favourites from band", "Map<number, { favorites?: number }>", '@KeyColumn("id")'),
    "SM4029",
    'Select 7 as "favorites"',
    ["favourites", '"favorites"'],
    new Map([[1, { favorites: 7 }]]),
  ],
  "a table's column by another spelling": [
    q("select * from band", "{ color?: string }"),
    "SM4029",
    '@ColumnName("colour")',
    ["color?", '/** @ColumnName("colour") */ color?'],
    { color: "red" },
  ],
  "a label without its prefix": [
    q(`select r.title, 3 as plays ${JOIN}`, "{ record: { title: string; plays?: number } }"),
    "SM4029",
    '"record$plays"',
    ["as plays", 'as "record$plays"'],
    { record: { title: "Hey", plays: 3 } },
  ],
  "an expression without a label": [
    q("select count(*) from band", "{ bandCount?: number }"),
    "SM4029",
    'count(*) as "bandCount"',
    ["(*)", '(*) as "bandCount"'],
    { bandCount: 1 },
  ],
  "an idle label in RETURNING": [
    q("update band set name = name returning id, 1 as spare", "Id"),
    "SM4030",
    "remove the column",
    [", 1 as spare", ""],
    { id: 1 },
  ],
  "an idle label in UNION ALL": [
    q("select 1 as id, 2 as spare union all select 1, 3", "Id[]"),
    "SM4030",
    "start its label with _",
    ["spare", "_spare"],
    [{ id: 1 }, { id: 1 }],
  ],
  "an invented null": [
    `export interface Staff extends Id { boss: Staff | null }\n${q("select * from staff where id = 2", "Staff")}`,
    "SM4031",
    "optional",
    ["boss:", "boss?:"],
    { id: 2 },
  ],
  "an invented [] below the root": [
    `export interface Staff extends Id { /** @OneToMany */ team: Staff[] }
    ${q("select s.*, team.* from staff s join staff team on team.boss_id = s.id", "Staff")}`,
    "SM4031",
    "optional",
    ["team:", "team?:"],
    { id: 1, team: [{ id: 2 }] },
  ],
  "array_agg as the result": [
    q("select array_agg(name) from band", "string[]"),
    "SM4002",
    "add @SingleValue and return string[] | null",
    [/@SqlQuery(.*)string\[\]/, "@SingleValue @SqlQuery$1string[] | null"],
    ["Low"],
  ],
  "an array from each row": [
    q("select array[name] from band", "string[]"),
    "SM4002",
    "return string[][]",
    ["string[]", "string[][]"],
    [["Low"]],
  ],
  "a label without quotes": [
    q("select name as bandName from band", '{ /** @ColumnName("bandName") */ name: string }'),
    "SM4001",
    'lower-cases a label that has no quotes. Select band.name as "bandName"',
    ["as bandName", 'as "bandName"'],
    { name: "Low" },
  ],
  "an object from a table of another name": [
    q(`select r.*, b.* ${JOIN}`, "{ title: string; artist: { name: string } }"),
    "SM4001",
    '@OneToOne("band")',
    ["artist", '/** @OneToOne("band") */ artist'],
    { title: "Hey", artist: { name: "Low" } },
  ],
  "a tie that a missed namespace causes": [
    q(`select b.*, r.* ${JOIN}`, "(Id & { /** @OneToMany */ records?: Id[] })[]"),
    "SM4005",
    '@OneToMany("record")',
    ["@OneToMany", '@OneToMany("record")'],
    [{ id: 1, records: [{ id: 10 }] }],
  ],
  "a plain column for a child that is labelled": [
    q(`select b.id, r.id as lp$id, r.title ${JOIN}`, "(Id & { lp: Id & { title?: string } })[]"),
    "SM4029",
    'r.title as "lp$title"',
    ["r.title", 'r.title as "lp$title"'],
    [{ id: 1, lp: { id: 10, title: "Hey" } }],
  ],
  "a misspelt label that is sorted by": [
    q("select 7 as favourites from band order by favourites", "{ favorites?: number }"),
    "SM4029",
    'Mark the property @ColumnName("favourites")',
    ["favorites?", '/** @ColumnName("favourites") */ favorites?'],
    { favorites: 7 },
  ],
  "array_agg of rows as the result": [
    q("select array_agg(r) from record r", "Disc[]"),
    "SM4001",
    "without array_agg",
    ["array_agg(r)", "r.*"],
    [{ title: "Hey" }],
  ],
  "NULL among the elements": [
    q("select line1 from band", "string[]"),
    "SM4003",
    "the type of each element",
    ["string[]", "(string | null)[]"],
    [null],
  ],
  "a misspelt prefix": [
    q(`select b.id, r.title as records$title ${JOIN}`, '(Id & { /** @OneToMany("record") */ records?: Disc[] })[]'),
    "SM4008",
    '"record$title"',
    ["records$title", '"record$title"'],
    discs,
  ],
  "a Map with a third column": [
    q("select id, name, colour from band", "Map<number, string>", '@KeyColumn("id")'),
    "SM4014",
    "@ValueColumn",
    ["@KeyColumn", '@ValueColumn("name") @KeyColumn'],
    new Map([[1, "Low"]]),
  ],
  "a Map in one column": [
    q("select json_build_object('a', 1)", "Map<string, number>"),
    "SM4016",
    "@SingleValue",
    ["@SqlQuery", "@SingleValue @SqlQuery"],
    new Map([["a", 1]]),
  ],
};

const fine = {
  "a collection that is not selected": q(
    "select * from band",
    '(Id & { /** @OneToMany("record") */ records?: Id[] })[]',
  ),
  "a join that only filters": q(`select b.* ${JOIN}`, "(Id & { /** @OneToMany */ records?: Id[] })[]"),
  "a join for one column": q(`select r.id, b.name ${JOIN}`, "(Id & { name: string; artist?: { name: string } })[]"),
  "an optional parent of its own type": `export interface Staff extends Id { boss?: Staff }\n${q("select * from staff", "Staff[]")}`,
  "a reference back to the root": `export interface Band extends Id { colour?: string | null; /** @OneToMany("record") */ records?: (Id & { band?: Band & { name?: string } })[] }
    ${q(`select b.*, r.* ${JOIN}`, "Band[]")}`,
  "names that are near by chance": q(
    "select * from band",
    "(Id & { line2?: string; updatedAt?: Date; game?: string })[]",
  ),
  "ORDER BY a label": q("select id, length(name) as size from band order by size", "Id[]"),
  "GROUP BY a position": q(
    "select min(id) as id, length(name) as size from band group by 2",
    "{ id: number | null }[]",
  ),
  "a label in ROLLUP": q("select count(*) as id, length(name) as size from band group by rollup (size)", "Id[]"),
  "DISTINCT ON": q("select distinct on (size) id, length(name) as size from band", "Id[]"),
  DISTINCT: q("select distinct id, length(name) as size from band", "Id[]"),
  UNION: q("select 1 as id, 2 as kind union select 1, 3", "Id[]"),
  "a sorted UNION ALL": q("select 1 as id, 2 as rank union all select 1, 3 order by rank", "Id[]"),
  "a call for its effect": q("select id, pg_try_advisory_xact_lock(id) as locked from band", "Id[]"),
  "a Map's key": q("select id, name as code from band", "Map<string, Id>", '@KeyColumn("code")'),
  "the key of scalars": q(
    `select b.id, r.id as titles$key, r.title as titles$value ${JOIN}`,
    "(Id & { /** @OneToMany */ titles: string[] })[]",
  ),
  "a splice": `/** @SqlQuery select id, length(name) as size from band order by {{by}} */ q(by: "id" | "size"): Promise<Id[]>;`,
  "a shared constant": `export const BANDS = "select id, length(name) as size from band";\n/** @SqlQuery(BANDS) */ q(): Promise<Id[]>;`,
};

const sources = (pick) => Object.fromEntries(Object.entries(mistakes).map(([name, row]) => [name, pick(row)]));

describe("columns and properties that miss each other", () => {
  const cases = useCases(
    schema,
    shared,
    sources(([source]) => source),
  );

  test.each(Object.entries(mistakes))("reports %s", (name, [, code, words]) => {
    expect(cases.of(name)).toMatchObject([{ code, remedy: expect.stringContaining(words) }]);
  });
});

describe("correct programs", () => {
  const cases = useCases(schema, shared, { ...fine, ...sources(([source, , , edit]) => source.replace(...edit)) });

  test.each(Object.keys(fine))("says nothing of %s", (name) => expect(cases.of(name)).toEqual([]));

  test.each(Object.entries(mistakes))("the remedy mends %s", async (name, [, , , , result]) => {
    expect(cases.of(name)).toEqual([]);
    expect(await (await cases.dao(name)).q()).toEqual(result);
  });
});
