// Random SELECTs over integer columns, so that any expression fits anywhere.

export const SPARSE_SCHEMA = `
  create table p (id int primary key, r int not null, n int);
  create table q (id int primary key, r int not null references p, n int references p);
  create table nothing (id int primary key, r int not null, n int);
  insert into p values (1, 1, null), (2, 3, 2), (5, 2, 1);
  insert into q values (1, 2, null), (3, 2, 1), (4, 5, 5);
  create view pq as select p.id, q.r, q.id as n from p left join q on q.r = p.id;
  create view qp as select id, q.r, p.r as n from q full join p using (id);
`;

const NAMES = ["id", "r", "n"];

/** `random` gives numbers in [0, 1). */
export function randomQuery(random) {
  const pick = (options) => options[Math.floor(random() * options.length)];
  const oneOf = (...makers) => pick(makers)();
  const maybe = (chance, make) => (random() < chance ? make() : "");
  const columnsOf = (alias) => NAMES.map((name) => `${alias}.${name}`);
  let aliases = 0;

  function value(columns, depth) {
    if (depth <= 0 || random() < 0.45) return random() < 0.9 ? pick(columns) : pick(["1", "2", "null::int"]);
    const inner = () => value(columns, depth - 1);
    const test = () => condition(columns, depth - 1);
    return oneOf(
      () => `(${inner()} + ${inner()})`,
      () => `abs(${inner()})`,
      () => `${pick(["coalesce", "greatest", "nullif"])}(${inner()}, ${inner()})`,
      () => `case when ${test()} then ${inner()} ${maybe(0.7, () => `else ${inner()}`)} end`,
      () => `case when ${test()} then ${inner()} when ${test()} then ${inner()} else ${inner()} end`,
      () => `case ${inner()} when ${inner()} then ${inner()} else ${inner()} end`,
      () => `(${test()})::int`,
      () => `length(${inner()}::text || 'x')`,
      () => `cardinality(array[1] || ${inner()})`,
      () => `(array[1, 2])[${inner()}]`,
      () =>
        `(select ${pick(["count(*)::int", "max(z.id)", `${inner()} + count(*)::int`])} from q z where z.r = ${inner()})`,
      () => `(select z.r from p z where z.id = ${pick(columns)})`,
    );
  }

  function condition(columns, depth) {
    const operand = () => value(columns, depth - 1);
    const inner = () => condition(columns, depth - 1);
    if (depth > 0 && random() < 0.4) {
      return oneOf(
        () => `(${inner()} ${pick(["and", "or"])} ${inner()})`,
        () => `(not ${inner()})`,
        () => `(${inner()} is ${pick(["", "not "])}${pick(["true", "false", "unknown"])})`,
      );
    }
    return oneOf(
      () => `(${operand()} ${pick(["=", "<>", "<="])} ${operand()})`,
      () => `(${operand()} is ${pick(["", "not "])}null)`,
      () => `(${operand()} is ${pick(["", "not "])}null)`,
      () =>
        oneOf(
          () => `(${operand()} is ${pick(["", "not "])}distinct from ${operand()})`,
          () => `(${operand()} ${pick(["", "not "])}between ${operand()} and ${operand()})`,
          () => `(${operand()} ${pick(["", "not "])}in (${operand()}, ${operand()}))`,
          () =>
            `(${operand()} ${pick(["in", "not in", "> all", "<> any"])} (select z.n from ${pick(["q", "nothing"])} z))`,
          () => `(${operand()} ${pick(["= any", "<> all"])} (${pick(["'{}'::int[]", `array[${operand()}]`])}))`,
          () => `((${operand()}, ${operand()}) ${pick(["=", "<>", "<"])} (${operand()}, ${operand()}))`,
          () => `exists (select from p z where z.id = ${operand()})`,
        ),
    );
  }

  function item(context, lateral, depth) {
    const alias = `t${aliases++}`;
    const inner = { ...context, outer: [...context.outer, ...lateral] };
    const sql =
      depth > 0 && random() < 0.4
        ? `${lateral.length > 0 ? "lateral " : ""}(${query(inner, depth - 1)})`
        : pick(context.tables);
    return { sql: `${sql} ${alias}`, columns: columnsOf(alias) };
  }

  function from(context, depth, joins) {
    if (joins === 0) return item(context, [], depth);
    const kind = pick(["", "left", "left", "left", "right", "full"]);
    const left = from(context, depth, joins - 1);
    const isLateral = (kind === "" || kind === "left") && random() < 0.4;
    const right = random() < 0.15 ? from(context, 0, 1) : item(context, isLateral ? left.columns : [], depth);
    const columns = [...left.columns, ...right.columns];
    if (joins === 1 && right.columns.length === NAMES.length && random() < 0.25) {
      const [alias, names] = [`t${aliases++}`, pick(["id", "r", "n", "id, n"])];
      const sql = `(${left.sql} ${kind} join ${right.sql} using (${names})) ${alias}(a, b, c, d)`;
      return { sql, columns: ["a", "b", "c", "d"].map((name) => `${alias}.${name}`) };
    }
    const equality = `${pick(left.columns)} = ${pick(right.columns)}`;
    const on =
      kind === "full" ? equality : pick([equality, equality, "true", condition([...columns, ...context.outer], 2)]);
    return { sql: `(${left.sql} ${kind} join ${right.sql} on ${on})`, columns };
  }

  function grouping(columns) {
    const [a, b] = [pick(columns), pick([pick(columns), `abs(${pick(columns)})`])];
    const sets = [
      `${a}, ${b}`,
      `${a}, ${b}`,
      `rollup (${a}, ${b})`,
      `${a}, cube (${b})`,
      `grouping sets ((${a}), (${a}, ${b}))`,
    ];
    const clause = maybe(0.7, () => `group by ${pick(sets)}`);
    const filter = () => maybe(0.2, () => `filter (where ${condition(columns, 0)})`);
    const aggregate = () =>
      `(${pick(["max", "sum", "count"])}(${pick(columns)} + ${value(columns, 0)}) ${filter()})::int`;
    return { clause, columns: [...(clause ? [a, b] : []), aggregate(), aggregate(), `max(${pick(columns)})`] };
  }

  function windowed(columns) {
    const frame = maybe(0.3, () =>
      pick(["rows between 1 following and 2 following", "rows current row exclude current row", "rows 1 preceding"]),
    );
    const call = pick(["max(?)", "first_value(?)", "lag(?)", "lead(?, 1, 0)"]).replace("?", pick(columns));
    const window = `${call} over (order by ${pick(columns)} ${frame})`;
    return pick([window, `case when ${condition(columns, 0)} then ${window} else 0 end`]);
  }

  function select(context, depth, width) {
    const source = from(context, depth, pick([0, 1, 1, 2, 3]));
    const where = maybe(0.4, () => `where ${condition([...source.columns, ...context.outer], 2)}`);
    const group = random() < 0.25 ? grouping(source.columns) : undefined;
    const columns = [...(group ?? source).columns, ...context.outer];
    // An aggregate inside a subquery would become the subquery's own.
    const depthOfValues = group ? 0 : 2;
    const entry = () =>
      random() < 0.08
        ? windowed(columns)
        : group && random() < 0.3
          ? `coalesce(${pick(columns)}, ${pick(columns)})`
          : value(columns, depthOfValues);
    const list = Array.from({ length: width }, (_, index) => `${entry()} as ${NAMES[index] ?? `c${index}`}`);
    const having = group ? maybe(0.3, () => `having ${pick(columns)} ${pick(["> 0", "is null", "is not null"])}`) : "";
    return `select ${list.join(", ")} from ${source.sql} ${where} ${group?.clause ?? ""} ${having}`;
  }

  function query(context, depth, width = NAMES.length) {
    const roll = random();
    const arm = () => `(${select(context, depth, width)})`;
    if (roll < 0.15) return `${arm()} ${pick(["union all", "union all", "union", "intersect", "except"])} ${arm()}`;
    if (roll > 0.25 || depth === 0) return select(context, depth, width);
    const name = `w${aliases++}`;
    const step = () =>
      `select ${NAMES.map(() => value([...columnsOf("w"), ...columnsOf("q")], 0)).join(", ")} from ${name} w left join q on q.r = w.id`;
    const body = `(${query(context, depth - 1)}) ${maybe(0.4, () => `union ${step()}`)}`;
    return `with recursive ${name} as (${body}) ${select({ ...context, tables: [...context.tables, name, name, name] }, depth - 1, width)}`;
  }

  return query({ tables: ["p", "p", "q", "q", "pq", "qp", "nothing"], outer: [] }, pick([0, 1, 1, 2]), 8);
}
