// Random entity trees, with their declarations, their SQL, random rows for them, and a naive fold to compare with.
import fc from "fast-check";

/** Each has values that a careless key would confuse. */
const KEY_TYPES = {
  int: { ts: "number", values: ["-1", "0", "1", "2", "10", "11", "12", "100", "7", "8", "9", "3"], read: Number },
  bigint: { ts: "bigint", values: ["1", "9007199254740992", "9007199254740993", "-9007199254740993"], read: BigInt },
  text: { ts: "string", values: ["", "1", "01", "a", "a=", "=a", "é", "null", "b", "c", "d"], read: String },
  timestamp: {
    ts: "Date",
    values: ["2020-01-01T00:00:00.000001", "2020-01-01T00:00:00.000002", "2020-01-02T00:00:00"],
    read: (text) => new Date(`${text}Z`),
  },
  bytea: {
    ts: "Uint8Array",
    values: ["\\xff", "\\xfe", "\\x"],
    read: (text) => new Uint8Array(Buffer.from(text.slice(2), "hex")),
  },
};

function node(depth) {
  return fc.record({
    keys: fc.array(fc.constantFrom(...Object.keys(KEY_TYPES)), { minLength: 1, maxLength: 2 }),
    as: fc.constantFrom("array", "array", "set", "one"),
    isClass: fc.boolean(),
    children:
      depth === 0 ? fc.constant([]) : fc.array(node(depth - 1), { minLength: depth === 3 ? 1 : 0, maxLength: 2 }),
  });
}

/** Numbers the nodes, and gives each its columns in the flat table. */
function label(tree, name, path = []) {
  const namespace = name.toLowerCase();
  const here = [...path, namespace];
  const columns = [
    ...tree.keys.map((type, index) => ({ property: `key${index}`, type })),
    { property: "note", type: "text" },
  ];
  return {
    ...tree,
    name,
    namespace,
    path: here.slice(1),
    columns: columns.map((column) => ({ ...column, stored: `${namespace}_${column.property}` })),
    children: tree.children.map((child, index) => label(child, name + "ab"[index], here)),
  };
}

export function randomShapes(seed, count) {
  return fc.sample(node(3), { seed, numRuns: count }).map((tree, index) => label(tree, `N${index}`));
}

const nodesOf = (shape) => [shape, ...shape.children.flatMap(nodesOf)];
const columnsOf = (shape) => nodesOf(shape).flatMap(({ columns }) => columns);

export function tableOf(shape) {
  return `create table ${shape.namespace} (position int, ${columnsOf(shape).map(({ stored, type }) => `${stored} ${type}`)});`;
}

/** The three namespace forms. */
export function queriesOf(shape) {
  const labelled = (prefixOf) =>
    nodesOf(shape).flatMap((one) =>
      one.columns.map(({ stored, property }) => `${stored} as "${prefixOf(one)}${property}"`),
    );
  const from = `from ${shape.namespace}`;
  const items = nodesOf(shape).map(
    (one) =>
      `lateral (select ${one.columns.map(({ stored, property }) => `${stored} as ${property}`)}) ${one === shape ? "root" : one.namespace}`,
  );
  const stars = nodesOf(shape).map((one) => `${one === shape ? "root" : one.namespace}.*`);
  return {
    wholePath: `select ${labelled(({ path }) => path.map((namespace) => `${namespace}.`).join(""))} ${from} order by position`,
    ownNamespace: `select ${labelled((one) => (one === shape ? "" : `${one.namespace}$`))} ${from} order by position`,
    fromItems: `select ${stars.toReversed()} ${from}, ${items} order by position`,
  };
}

function declarationOf(one, isRoot) {
  const typeOf = ({ as, name }) => ({ array: `${name}[]`, set: `Set<${name}>`, one: `${name} | null` })[as];
  const members = [
    ...one.keys.map((type, index) => ["/** @PrimaryKey */", `key${index}: ${KEY_TYPES[type].ts}`]),
    ["", "note: string | null"],
    ...one.children.map((child) => [
      child.as === "one" ? "" : "/** @OneToMany */",
      `${child.namespace}: ${typeOf(child)}`,
    ]),
  ];
  const body = one.isClass
    ? `class ${one.name} { constructor(\n${members.map(([tag, member]) => `${tag} readonly ${member},\n`).join("")}) {} }`
    : `interface ${one.name} {\n${members.map(([tag, member]) => `${tag} ${member};\n`).join("")}}`;
  return `${isRoot ? "/** @Entity */\n" : ""}export ${body}`;
}

export function declarationsOf(shape) {
  const trusted = shape.keys.map((_, index) => `"key${index}"`);
  const methods = Object.entries(queriesOf(shape)).map(
    ([form, sql]) => `/** @NotNull(${trusted}) @SqlQuery ${sql} */ ${form}(): Promise<${shape.name}[]>;`,
  );
  const entities = nodesOf(shape).map((one) => declarationOf(one, one === shape));
  return [...entities, `export interface ${shape.name}Dao {\n${methods.join("\n")}\n}`].join("\n");
}

/** The rows that joins would give for random entities of a shape, in random order and with repeats. */
export function randomRows(shape, seed) {
  const draws = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 997 });
  let drawn = 0;
  const below = (limit) => draws[drawn++ % draws.length] % limit;

  function joined(one, count) {
    const byKey = new Map();
    for (let made = 0; made < count; made++) {
      const key = one.keys.map((type) => KEY_TYPES[type].values[below(KEY_TYPES[type].values.length)]);
      const values = [...key, below(4) === 0 ? null : `note ${drawn}`];
      byKey.set(
        JSON.stringify(key),
        Object.fromEntries(one.columns.map(({ stored }, index) => [stored, values[index]])),
      );
    }
    return [...byKey.values()].flatMap((own) =>
      one.children.reduce(
        (rows, child) => {
          const childRows = joined(
            child,
            below(child.as === "one" ? 2 : child.children.length === 0 && below(8) === 0 ? 30 : 3),
          );
          return childRows.length === 0
            ? rows
            : rows.flatMap((row) => childRows.map((childRow) => ({ ...row, ...childRow }))).slice(0, 60);
        },
        [own],
      ),
    );
  }

  const rows = joined(shape, 1 + below(20));
  const repeated = [...rows, ...rows.filter(() => below(5) === 0)];
  const ranked = repeated
    .map((row, index) => ({ row, rank: seed % 3 === 0 ? index : below(1e6) }))
    .sort((a, b) => a.rank - b.rank);
  return ranked.map(({ row }, position) => ({ ...row, position }));
}

/** Groups, then recurses: slow, and plainly right. */
export function referenceFold(shape, rows, classes) {
  const keyOf = (row) => JSON.stringify(shape.keys.map((_, index) => row[shape.columns[index].stored]));
  const present = rows.filter((row) => row[shape.columns[0].stored] !== undefined);
  return [...new Set(present.map(keyOf))].map((key) => {
    const own = present.filter((row) => keyOf(row) === key);
    const entity = shape.isClass ? Object.create(classes[shape.name].prototype) : {};
    for (const { property, stored, type } of shape.columns) {
      entity[property] = own[0][stored] === null ? null : KEY_TYPES[type].read(own[0][stored]);
    }
    for (const child of shape.children) {
      const children = referenceFold(child, own, classes);
      entity[child.namespace] = { array: children, set: new Set(children), one: children[0] ?? null }[child.as];
    }
    return entity;
  });
}
