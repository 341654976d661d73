import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { useCases } from "./support.js";

const schema = `
  create table cook (id int primary key, name text not null);
  create table dish (dish_id int primary key, name text not null);
  create table step (id int primary key, dish_id int not null references dish, cook_id int references cook, name text not null);
  create table tip (id int primary key, step_id int not null references step, name text not null);
  create table tool (id int primary key, step_id int not null references step, name text not null);
  create table note (dish_id int not null references dish, word text not null);
  create table pairing (dish_id int not null references dish, cook_id int not null references cook);
  insert into cook values (1, 'Al'), (2, 'Bo');
  insert into dish values (1, 'soup'), (2, 'pie'), (3, 'tea');
  insert into step values (1, 1, 1, 'chop'), (2, 1, null, 'boil'), (3, 2, 2, 'bake');
  insert into tip values (1, 1, 'fine'), (2, 1, 'fast');
  insert into tool values (1, 1, 'knife'), (2, 1, 'board'), (3, 3, 'tin');
  insert into note values (1, 'hot'), (1, 'hot'), (1, 'easy'), (3, 'quick');
  insert into pairing values (1, 1), (1, 1), (1, 2), (3, 2);`;

const shared = `
  export interface Named { /** @PrimaryKey */ id: number; name: string }
  export interface Step extends Named { cook?: Named | null; /** @OneToMany("tip") */ tips?: Named[]; /** @OneToMany("tool") */ tools?: Named[] }
  export interface Dish { /** @PrimaryKey */ dishId: number; /** @OneToMany("step") */ steps?: Step[];
    /** @OneToMany("note") */ notes?: Set<string>; /** @OneToMany("taster") */ tasters?: Named[] }`;

const STEPS = "left join step s on s.dish_id = d.dish_id";
const NOTES = "left join note n on n.dish_id = d.dish_id";
const BOTH = `select d.dish_id, s.id, s.name, n.word from dish d ${STEPS} ${NOTES}`;
const comment = (sql, parameters = "") =>
  `/**\n* @SqlQuery\n* ${sql.replaceAll("\n", "\n* ")}\n*/ q(${parameters}): Promise<Dish[]>;`;

const fixable = {
  on: comment(`${BOTH}\nwhere d.dish_id < :most order by 1, s.name desc`, "most: number"),
  using: comment(
    "select dish_id, s.id, s.name, n.word as note$word from dish d\nleft join step s using (dish_id)\nleft join note n using (dish_id) order by dish_id, s.id",
  ),
  link: comment(`select d.dish_id, s.id, s.name, taster.* from dish d ${STEPS}
    left join pairing p on p.dish_id = d.dish_id left join cook taster on taster.id = p.cook_id order by d.dish_id, s.id, taster.name desc`),
  deep: comment(`select d.dish_id, s.id, s.name, cook.*, tip.*, tool.* from dish d ${STEPS} left join cook on cook.id = s.cook_id
    left join tip on tip.step_id = s.id left join tool on tool.step_id = s.id order by d.dish_id, s.id, tip.name, tool.name`),
  labelled: comment(`select d.dish_id, s.id as step$id, upper(s.name) step$name, n.word as note$word -- all
    from dish d ${STEPS} and s.name <> 'boil' ${NOTES} order by d.dish_id, step$name desc`),
  remarks: comment(`select d.dish_id, -- one
    s.id, -- two
    s.name, n.word -- three
    from dish d -- four
    join step s -- five
    on s.dish_id = d.dish_id ${NOTES} -- six
    where s.id > 1 -- seven
    and d.dish_id > 0 order by d.dish_id, -- eight
    s.id`),
  lines: comment(
    `select s.id,\ns.name,\nd.dish_id,\nn.word\nfrom dish d\n${STEPS}\n${NOTES}\norder by d.dish_id,\ns.id`,
  ),
  star: `/** @SqlQuery select * from dish d ${STEPS} left join cook taster on d.dish_id <> 2 order by d.dish_id, s.id, taster.id */ q(): Promise<Dish[]>;`,
  prefixed: `/** @SqlQuery select d.dish_id, s.id s_id, s.name s_name, t.id tip$key, t.name tip$value from dish d ${STEPS}
    * left join lateral (select * from tip where step_id = d.dish_id order by id limit 2) t on true order by d.dish_id, s.id, t.id */
    q(): Promise<{ dishId: number; /** @OneToMany({ prefix: "s_" }) */ allSteps: Named[]; /** @OneToMany("tip") */ tips: string[] }[]>;`,
  inner: comment(`select d.dish_id, s.id, s.name, n.word from dish d join step s on s.dish_id = d.dish_id ${NOTES}
    where s.id > 1 and d.dish_id > 0 order by d.dish_id, s.id`),
};
const spliced = (sql) => comment(sql, 'way: "asc" | "desc"');
const inString = (literal) => `import { SqlQuery } from "sqlmap";
  export class Menu { @SqlQuery(${literal}) q(): Promise<Dish[]> { throw new Error(); } }`;
const silent = {
  union: comment(`select dish_id, id as step$id, name as step$name, null as note$word from step
    union all select dish_id, null, null, word from note`),
  determined: comment(
    `select d.dish_id, s.id, s.name, taster.* from dish d ${STEPS} left join cook taster on taster.id = s.cook_id`,
  ),
};
const joined = useCases(schema, shared, {
  ...fixable,
  ...silent,
  string: inString(`"${BOTH} and n.word <> 'hot'"`),
  escaped: inString(String.raw`'${BOTH} and n.word <> \'hot\''`),
  splice: spliced(`${BOTH} order by d.dish_id, s.name {{way}}`),
  byChild: comment(`${BOTH} order by s.name`),
  antiJoin: comment(`${BOTH} where n.word is null or s.id = 1`),
});

const warningOf = (name) => joined.of(name).find(({ code }) => code === "SM4052");
const remedyOf = (name) => warningOf(name).remedy.replace(/^.*?: /, "");

/** The case's file after its fix. */
function fixed(name) {
  const { file, fixes } = warningOf(name);
  const lines = readFileSync(file, "utf8").split("\n");
  const at = (line, column) => lines.slice(0, line - 1).join("\n").length + column;
  return fixes[0].edits.reduceRight(
    (source, edit) =>
      source.slice(0, at(edit.line, edit.column)) + edit.text + source.slice(at(edit.endLine, edit.endColumn)),
    lines.join("\n"),
  );
}

test.for(Object.keys(silent))("silent: %s", (name) => expect(joined.codesOf(name)).not.toContain("SM4052"));

test("what would change the result is no fix", () => {
  expect(warningOf("byChild").remedy).toContain("no longer order their parents");
  expect(warningOf("antiJoin").remedy).toContain("as in array(select c from");
  expect([warningOf("byChild").fixes, warningOf("antiJoin").fixes]).toEqual([undefined, undefined]);
});

test("a fix keeps the SQL's comments, each after the text that stays before it", () => {
  const text = fixed("remarks");
  expect(text.match(/(?<=-- )\w+/g).join(" ")).toBe("one two three four five six seven eight");
  expect(text).toMatch(/select d\.dish_id, -- one\n.*from dish d -- four\n/s);
});

test("a fix edits a string, unless its text would need escapes", () => {
  expect(fixed("string")).toContain(`@SqlQuery("${remedyOf("string")}")`);
  expect([remedyOf("escaped"), warningOf("escaped").fixes]).toEqual([remedyOf("string"), undefined]);
});

describe("following the remedy", () => {
  const names = [...Object.keys(fixable), "splice"];
  const cases = Object.fromEntries(names.map((name) => [name, ""]));
  beforeAll(() => {
    for (const name of Object.keys(fixable)) cases[name] = fixed(name).split("Dao {")[1].slice(0, -1);
    cases.splice = spliced(remedyOf("splice"));
  });
  const nested = useCases(schema, shared, cases);

  test.for(names)("%s", async (name) => {
    expect(nested.of(name).map(({ message }) => `${message} ${cases[name]}`)).toEqual([]);
    expect(cases[name]).toContain("array(select");
    const argument = name === "splice" ? "desc" : 3;
    const expected = await (await joined.dao(name)).q(argument);
    expect(expected.length).toBeGreaterThan(1);
    expect(await (await nested.dao(name)).q(argument)).toEqual(expected);
  });
});
