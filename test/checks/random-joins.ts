// Random tables, joins over them, and types with keys that may or may not fit.
import fc from "fast-check";

const COLUMNS = ["a", "b", "c", "d"];
const KEYS = [
  "primary key (a)",
  "primary key (a)",
  "primary key (a, b)",
  "primary key (a), unique (b)",
  "primary key (a), unique (b, c)",
  "unique (a)",
  "unique nulls not distinct (a)",
  "check (true)",
];

/** Ways to read a table that keep its columns' names. */
const WRAPPERS = [
  (table) => table,
  (table) => table,
  (table) => table,
  (table) => `${table}_view`,
  (table) => `(select * from ${table} where b = 1)`,
  (table) => `(select distinct * from ${table})`,
  (table) => `(select distinct on (b) * from ${table} order by b, a, c, d)`,
  (table) => `(select a, b, count(*)::int as c, sum(d)::int as d from ${table} group by a, b)`,
  (table) => `(select * from ${table} order by a, b, c, d limit 1)`,
  (table) => `(select x.a, x.b, y.c, y.d from ${table} x left join ${table} y on y.a = x.c)`,
];

const pick = (options) => fc.constantFrom(...options);
const column = pick(["a", "a", "b", "b", "c"]);
const small = fc.nat(99);

const table = fc.record({ key: pick(KEYS), notNull: fc.subarray(COLUMNS) });

const item = fc.record({
  table: small,
  wrapper: fc.nat(WRAPPERS.length - 1),
  parent: small,
  join: pick(["join", "join", "left join", "left join", "left join", "right join", "full join"]),
  on: fc.array(fc.tuple(column, column), { minLength: 1, maxLength: 2 }),
  pinned: fc.option(column, { freq: 2 }),
  filter: pick([null, null, null, null, "b = 1", "a is not null", "c is null", "b > 0"]),
  kind: pick(["many", "many", "many", "one", "keyless"]),
  key: pick([["a"], ["a"], ["a", "b"], ["a", "b"], ["b"], COLUMNS]),
  /** It also takes a column of another item. */
  borrowed: pick([null, null, null, null, null, 0, 1, 2]),
});

const query = fc.record({
  items: fc.array(item, { minLength: 2, maxLength: 4 }),
  outer: pick(["none", "none", "cte", "page"]),
});

export const randomTables = (seed, count) => fc.sample(table, { seed, numRuns: count, unbiased: true });

export function schemaOf(tables) {
  const create = ({ key, notNull }, index) => {
    const columns = COLUMNS.map((name) => `${name} int${notNull.includes(name) ? " not null" : ""}`);
    return `create table t${index} (${columns}, ${key}); create view t${index}_view as select * from t${index};`;
  };
  return tables.map(create).join("\n");
}

/** Few values, so that rows join and keys repeat wherever the constraints let them. */
export function dataOf(tables, seed) {
  const rows = fc.array(fc.array(pick([0, 1, 1, 2, null]), { minLength: 4, maxLength: 4 }), {
    minLength: 6,
    maxLength: 14,
  });
  const fill = (values, index) => {
    const required = (name) =>
      tables[index].notNull.includes(name) || /primary key \(([^)]*)/.exec(tables[index].key)?.[1].includes(name);
    const tuples = values.map((row) => `(${row.map((value, at) => value ?? (required(COLUMNS[at]) ? 2 : "null"))})`);
    return `delete from t${index}; insert into t${index} values ${tuples} on conflict do nothing;`;
  };
  return fc.sample(rows, { seed, numRuns: tables.length, unbiased: true }).map(fill).join("\n");
}

/** Each has the `sql` to fold, the `whole` SQL without its LIMIT, a tree of `root` and its children, and a `source`. */
export function randomQueries(seed, count, tables) {
  return fc.sample(query, { seed, numRuns: count, unbiased: true }).map(({ items, outer }) => {
    const nodes = items.map((one, index) => ({
      ...one,
      name: `n${index}`,
      prefix: index ? `n${index}$` : "",
      children: [],
    }));
    nodes[1].kind = "many";
    nodes.slice(1).forEach((node, index) => {
      node.above = nodes[node.parent % (index + 1)];
      node.above.children.push(node);
    });
    const labelled = nodes.flatMap(({ name, prefix, borrowed }) => [
      ...COLUMNS.map((column) => `${name}.${column} as ${prefix}${column}`),
      ...(borrowed === null ? [] : [`n${borrowed % nodes.length}.d as ${prefix}e`]),
    ]);
    const conditions = nodes.flatMap(({ name, filter }) => (filter ? [`${name}.${filter}`] : []));
    const from = nodes.map((node) => fromOf(node, tables)).join(" ");
    const whole = `select ${labelled.join(", ")} from ${from} where ${[...conditions, "true"].join(" and ")}`;
    const order = labelled.map((_, index) => index + 1);
    const sql = {
      none: whole,
      cte: `with j as (${whole}) select * from j`,
      page: `select * from (${whole} order by ${order} limit 3) j`,
    }[outer];
    return { sql, whole, root: nodes[0], source: `/** @SqlQuery ${sql} */ q(): Promise<${typeOf(nodes[0])}[]>;` };
  });
}

function fromOf({ name, table, wrapper, above, join, on, pinned }, tables) {
  const source = `${WRAPPERS[wrapper](`t${table % tables.length}`)} ${name}`;
  if (!above) return source;
  const terms = on.map(([own, other]) => `${name}.${own} = ${above.name}.${other}`);
  return `${join} ${source} on ${[...terms, ...(pinned ? [`${name}.${pinned} = 1`] : [])].join(" and ")}`;
}

export const fieldsOf = ({ borrowed }) => (borrowed === null ? COLUMNS : [...COLUMNS, "e"]);
export const keyOf = ({ above, kind, key }) => (above && kind === "keyless" ? [] : key);
export const ownFields = COLUMNS;

function typeOf(node) {
  const fields = fieldsOf(node).map(
    (name) => `${keyOf(node).includes(name) ? "/** @PrimaryKey */ " : ""}${name}: number | null`,
  );
  const children = node.children.map((child) =>
    child.kind === "many"
      ? `/** @OneToMany */ ${child.name}: ${typeOf(child)}[]`
      : `${child.name}: ${typeOf(child)} | null`,
  );
  return `{ ${[...fields, ...children].join("; ")} }`;
}
