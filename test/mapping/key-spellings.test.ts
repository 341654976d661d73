import { describe, expect, test } from "vitest";
import { useCases } from "../checks/support.js";

const schema = `
  create extension citext;
  create domain email as citext;
  create collation caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
  create table account (email email primary key);
  create table login (id int primary key, email email not null references account, site int not null default 1);
  create table word (spelling text collate caseless primary key);
  create table usage (id int primary key, spelling text collate caseless not null references word);
  insert into account values ('Ann'), ('Bob');
  insert into login values (1, 'ANN'), (2, 'bob'), (3, 'ann');`;
const shared = `export interface Id { /** @PrimaryKey */ id: number }
export interface Email { /** @PrimaryKey */ email: string }
export interface Account extends Email { /** @OneToMany("l") */ logins: Id[] }`;
const q = (sql, type = "Account[]", tags = "") => `/** ${tags} @SqlQuery ${sql} */ q(): Promise<${type}>;`;
const ids = (...all) => all.map((id) => ({ id }));
const accounts = [
  { email: "ANN", logins: ids(1, 3) },
  { email: "bob", logins: ids(2) },
];
const LOGINS = "select email, id as l$id from login";

const folds = {
  "a referencing column": [q(`${LOGINS} order by id`), accounts],
  "a merged column": [
    q(
      "select email, l.id from login l full join account using (email) order by l.id",
      "Account[]",
      '@NotNull("email")',
    ),
    accounts,
  ],
  "a set operation": [q(`${LOGINS} where id = 1 union all ${LOGINS} where id > 1 order by 2 -- both`), accounts],
  "an expression": [q("select coalesce(email, '') as email, id as l$id from login order by id"), accounts],
  RETURNING: [q("update login set site = 1 returning email, id as l$id"), accounts],
  "a composite key": [
    q("select site, email, id as l$id from login order by id", "(Account & { /** @PrimaryKey */ site: number })[]"),
    accounts.map((account) => ({ ...account, site: 1 })),
  ],
  "a to-one child": [
    q(
      "select site as id, email as owner$email, id as l$id from login where id <> 2 order by login.id",
      '(Id & { owner: Email; /** @OneToMany("l") */ logins: Id[] })[]',
    ),
    [{ id: 1, owner: { email: "ANN" }, logins: ids(1, 3) }],
  ],
  "a Set": [
    q(
      "select site as id, email as emails$value from login order by login.id",
      "Id & { /** @OneToMany */ emails: Set<string> }",
    ),
    { id: 1, emails: new Set(["ANN", "bob"]) },
  ],
  "a Map of groups": [
    q("select email, id from login order by id", "Map<string, number[]>", '@KeyColumn("email")'),
    new Map([
      ["ANN", [1, 3]],
      ["bob", [2]],
    ]),
  ],
  "a Map of folds": [
    q(`${LOGINS} order by id`, "Map<string, Account>", '@KeyColumn("email")'),
    new Map(accounts.map((account) => [account.email, account])),
  ],
};

describe("keys that the server holds equal in several spellings", () => {
  const cases = useCases(schema, shared, {
    ...Object.fromEntries(Object.entries(folds).map(([name, [source]]) => [name, source])),
    stream: `/** @SqlQuery ${LOGINS} order by email, id */ q(): AsyncIterable<Account>;`,
    letters: `/** @SqlQuery select e::citext as email, n::int as l$id from unnest(:all::text[]) with ordinality as t (e, n) */
      q(all: string[]): Promise<{ /** @PrimaryKey */ email: string | null; /** @OneToMany("l") */ logins: Id[] }[]>;`,
    "out of reach": q(
      "with l as (update login set site = 1 returning *) select coalesce(email, '') as email, id as l$id from l",
    ),
    "in reach": q(
      "with l as (update login set site = 1 returning *) select s.* from (select coalesce(email, '') as email, id as l$id from l) s",
    ),
    collated: q("select spelling as email, id as l$id from usage"),
    "collated, from its own table": q("select w.spelling as email, l.id from word w join usage l using (spelling)"),
  });

  test.each(Object.entries(folds))("folds by %s", async (name, [, result]) => {
    expect(await (await cases.dao(name)).q()).toEqual(result);
  });

  test("folds a stream", async () => {
    const streamed = [];
    for await (const account of (await cases.dao("stream")).q()) streamed.push(account);
    expect(streamed).toEqual(accounts);
  });

  test("holds apart what the server does, whatever JavaScript would", async () => {
    const all = ["İ", "i̇", "I", "i", "ΑΣ", "ασ", "ας", "É", "é", "K", "k"];
    const { rows } = await cases.pool.db.query(
      "select array_agg(n::int order by n) as ids from unnest($1::citext[]) with ordinality t (e, n) group by e order by min(n)",
      [all],
    );
    const folded = await (await cases.dao("letters")).q(all);
    expect(folded.map(({ logins }) => logins.map(({ id }) => id))).toEqual(rows.map((row) => row.ids));
  });

  test("warns where no column can be added, until the remedy is followed", async () => {
    expect(cases.codesOf("out of reach")).toContain("SM4032");
    expect(cases.codesOf("collated")).toContain("SM4032");
    expect(cases.codesOf("collated, from its own table")).toEqual([]);
    expect(cases.codesOf("in reach")).not.toContain("SM4032");
    expect(await (await cases.dao("in reach")).q()).toHaveLength(2);
  });
});
