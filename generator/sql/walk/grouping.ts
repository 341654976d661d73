import type { Node, SelectStmt } from "libpg-query";
import { as, each } from "../tree.js";
import { narrow } from "./facts.js";
import { keyOf, resolve } from "./resolve.js";
import { isAggregate, ownNodes } from "./routines.js";
import { mapColumns, type Output, type Scope } from "./scope.js";
import { selectList } from "./select-list.js";
import { canBe, strict, type Value, withCategory } from "./value.js";

/** The keys that a part of GROUP BY has in some of its grouping sets, and those that it has in all. */
interface Keys {
  readonly some: readonly string[];
  readonly all: readonly string[];
  readonly hasEmptySet: boolean;
}

export function rolledUp(value: Value): Value {
  return withCategory(
    strict([canBe("a grouping set leaves it out, as in the total rows of ROLLUP"), value]),
    value.category,
  );
}

/** Where the select list and HAVING stand: among the rows, or among their groups. */
export function groupScope(select: SelectStmt, rows: Scope): Scope {
  const { groupClause = [], havingClause, targetList, sortClause, windowClause } = select;
  const aggregates = (): boolean =>
    ownNodes([targetList, sortClause, windowClause]).some((node) => isAggregate(node, rows.walk.catalog));
  if (groupClause.length === 0 && !havingClause && !aggregates()) return rows;

  const keys = product(groupClause.map((node) => keysOf(node, select, rows)));
  const omitted = new Set(keys.some.filter((key) => !keys.all.includes(key)));
  const groups = mapColumns(rows, (column) =>
    omitted.has(column.key)
      ? { ...column, key: `${column.key}/group`, value: rolledUp(narrow(column.value, column.key, rows.facts)) }
      : column,
  );
  // A group without rows has passed no condition, and an omitted expression is NULL whatever WHERE said of it.
  const kept = [...rows.facts].filter((fact) => !omitted.has(fact.replace(/^[?~]/, "")));
  const facts = keys.hasEmptySet ? rows.parent!.facts : new Set(kept);
  return { ...groups, facts, grouping: { rows, canBeEmpty: keys.hasEmptySet, rolledUp: omitted } };
}

function product(parts: readonly Keys[]): Keys {
  return {
    some: parts.flatMap((part) => part.some),
    all: parts.flatMap((part) => part.all),
    hasEmptySet: parts.every((part) => part.hasEmptySet),
  };
}

function keysOf(node: Node, select: SelectStmt, rows: Scope): Keys {
  const inner = (nodes: readonly Node[] = []): Keys[] => nodes.map((part) => keysOf(part, select, rows));
  const row = as("RowExpr", node);
  if (row?.row_format === "COERCE_IMPLICIT_CAST") return product(inner(row.args));
  const set = as("GroupingSet", node);
  if (!set) {
    const { column, expression = node } = groupedTerm(node, select, rows);
    const key = column?.key ?? keyOf(expression, rows);
    return { some: [key], all: [key], hasEmptySet: false };
  }
  const parts = inner(set.content);
  const { some } = product(parts);
  if (set.kind !== "GROUPING_SET_SETS") return { some, all: [], hasEmptySet: true };
  const all = some.filter((key) => parts.every((part) => part.all.includes(key)));
  return { some, all, hasEmptySet: parts.some((part) => part.hasEmptySet) };
}

/** GROUP BY takes a position in the select list, or a label where no column has that name. */
export function groupedTerm(
  node: Node,
  { targetList }: SelectStmt,
  rows: Scope,
): Pick<Output, "column" | "expression"> {
  const position = as("A_Const", node)?.ival?.ival;
  const [name, ...more] = each("String", as("ColumnRef", node)?.fields);
  const isLabel = name !== undefined && more.length === 0 && !resolve(node, { ...rows, parent: undefined });
  if (position === undefined && !isLabel) return { expression: node };
  const outputs = selectList(targetList, rows);
  const output = position === undefined ? outputs.find((each) => each.name === name?.sval) : outputs[position - 1];
  return output ?? { expression: node };
}
