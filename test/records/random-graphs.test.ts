// Random parents with two collections each, read as nested records, through pruned stars and through a spelled-out join.
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { useCases } from "../checks/support.js";
import { openFallback } from "../support/drivers.js";

const TRAPS = ["", "NULL", '"', '""', "\\", "(a,b)", "{a,b}", " a ", ",", "é𝄞", "\n", "()"];
const TYPES = {
  text: { ts: "string", values: TRAPS },
  int: { ts: "number", values: ["0", "-2147483648", "7"] },
  bigint: { ts: "bigint", values: ["9007199254740993", "-1"] },
  numeric: { ts: "string", values: ["0.10", "-12345678901234567890.5"] },
  float8: { ts: "number", values: ["0.1", "-Infinity", "1e300"] },
  boolean: { ts: "boolean", values: ["t", "f"] },
  timestamptz: { ts: "Date", values: ["2024-05-06 07:08:09.123+02", "1969-12-31 23:59:59Z"] },
  bytea: { ts: "Uint8Array", values: ["\\x", "\\x225c2c29"] },
  uuid: { ts: "string", values: ["00000000-0000-0000-0000-00000000000a"] },
  mood: { ts: '"a b" | "(x)"', values: ["a b", "(x)"] },
  jsonb: { ts: "{ a: string }", values: TRAPS.map((a) => JSON.stringify({ a })) },
  "text[]": { ts: "(string | null)[]", values: ["{}", '{NULL,"NULL"}', '{"\\"","\\\\","(,)",""}'] },
};
const ROWS = 6;

const column = fc.constantFrom(...Object.keys(TYPES)).chain((type) =>
  fc.record({
    type: fc.constant(type),
    isTaken: fc.boolean(),
    values: fc.array(fc.option(fc.constantFrom(...TYPES[type].values), { freq: 3 }), {
      minLength: ROWS,
      maxLength: ROWS,
    }),
  }),
);
const table = fc.record({
  columns: fc.array(column, { minLength: 2, maxLength: 6 }),
  keysAt: fc.nat(2),
  parents: fc.array(fc.integer({ min: 1, max: ROWS - 1 }), { minLength: ROWS, maxLength: ROWS }),
});
const graphs = fc.sample(fc.tuple(table, table, table), { seed: 7_041, numRuns: 6 }).map((tables, number) =>
  tables.map((one, index) => {
    const alias = "pab"[index];
    const columns = one.columns.map((own, at) => ({ ...own, name: `${alias}v${at}` }));
    return { ...one, alias, name: `${alias}${number}`, columns, taken: columns.filter(({ isTaken }) => isTaken) };
  }),
);

function tableOf({ name, columns, keysAt, parents }) {
  const literal = (value) => (value === null ? "null" : `'${value}'`);
  const definitions = columns.map((own) => `${own.name} ${own.type}`);
  const rows = parents.map((parent, row) =>
    columns.map(({ values }) => literal(values[row])).toSpliced(keysAt, 0, row + 1, parent),
  );
  return `create table ${name} (${definitions.toSpliced(keysAt, 0, "id int primary key", "up int not null")});
    insert into ${name} values ${rows.map((row) => `(${row})`)};`;
}

function caseOf([p, a, b]) {
  const properties = ({ taken }) =>
    ["/** @PrimaryKey */ id: number", ...taken.map(({ name, type }) => `${name}: ${TYPES[type].ts} | null`)].join("; ");
  const spelled = (alias, columns) =>
    ["id", ...columns.map(({ name }) => name)].map((name) => `${alias}.${name}`).join(", ");
  const rows = ({ name, alias }) => `from ${name} ${alias} where ${alias}.up = p.id order by ${alias}.id`;
  const joins = `from ${p.name} p left join ${a.name} a on a.up = p.id left join ${b.name} b on b.up = p.id`;
  const nested = (one) =>
    `select p.*, array(${one(a)}) as first, array(${one(b)}) as second from ${p.name} p order by ${p.keysAt + 1}`;
  const queries = {
    joined: `select ${[p, a, b].map((one) => spelled(one.alias, one.columns)).join(", ")} ${joins} order by p.id, a.id, b.id`,
    stars: `select * ${joins} order by ${p.keysAt + 1}, ${p.columns.length + a.keysAt + 3}, b.id`,
    wholeRows: nested((one) => `select ${one.alias} ${rows(one)}`),
    subqueries: nested((one) => `select x from (select ${one.alias}.* ${rows(one)}) x`),
    constructors: nested((one) => `select row(${spelled(one.alias, one.taken)}) ${rows(one)}`),
  };
  const children = `/** @OneToMany("a") */ first: { ${properties(a)} }[]; /** @OneToMany("b") */ second: { ${properties(b)} }[]`;
  return [
    `export interface Parent { ${properties(p)}; ${children} }`,
    ...Object.entries(queries).map(([name, sql]) => `/** @SqlQuery ${sql} */ ${name}(): Promise<Parent[]>;`),
  ].join("\n");
}

const suite = useCases(
  ["create type mood as enum ('a b', '(x)');", ...graphs.flat().map(tableOf)].join("\n"),
  "",
  Object.fromEntries(graphs.map((graph, number) => [`graph ${number}`, caseOf(graph)])),
);
let fallback;
afterAll(() => fallback?.close());

test.for([...graphs.keys()])("every form gives what the unpruned join gives: graph %i", async (number) => {
  const name = `graph ${number}`;
  expect(suite.of(name).filter(({ severity }) => severity === "error")).toEqual([]);
  const expected = await (await suite.dao(name)).joined();
  expect(expected.flatMap(({ first }) => first)).toHaveLength(ROWS);
  fallback ??= openFallback(suite.pool.url);
  for (const { db } of [suite.pool, fallback]) {
    const dao = await suite.dao(name, db);
    for (const form of ["stars", "wholeRows", "subqueries", "constructors"])
      expect(await dao[form](), form).toStrictEqual(expected);
  }
});
