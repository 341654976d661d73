import { present, same, type TableUse, type Variable } from "../../model/dependencies.js";
import type { Relation, UniqueKey } from "../catalog.js";
import type { Graph, TableRow } from "./graph.js";

/** A table's row and columns, with what its keys say. */
export function addTable(
  relation: Relation,
  alias: string,
  withChildTables: boolean,
  graph: Graph,
): { row: Variable; columns: Variable[] } {
  const table = { row: graph.row(alias), relation, alias, withChildTables: withChildTables && relation.hasChildTables };
  const columns = relation.columns.map(() => graph.variable());
  graph.tables.push(table);
  graph.determine([table.row], columns);
  graph.rule([], columns.filter((_, index) => relation.columns[index]!.proven).map(present));
  for (const key of relation.uniqueKeys) addKey(table, key, table.withChildTables, graph);
  const named = (names: readonly string[]): Variable[] => names.map((name) => variableOf(table, name));
  for (const key of relation.likelyKeys) graph.determine(named(key), [table.row], true);
  // A policy such as `tenant_id = current_setting(…)` is a condition that the statement does not show.
  const isPartOfKey = (name: string): boolean =>
    relation.uniqueKeys.some(({ columns }) => columns.length > 1 && columns.includes(name));
  graph.determine([], named(relation.policyColumns.flat().filter(isPartOfKey)), true);
  return { row: table.row, columns };
}

function addKey(
  table: TableRow,
  { columns, countsNull, predicate }: UniqueKey,
  isAssumed: boolean,
  graph: Graph,
): void {
  const key = columns.map((name) => variableOf(table, name));
  // A partial index is taken to apply once conditions test the columns that its WHERE does.
  const words = new Set(predicate?.replace(/'[^']*'/g, "").match(/(?<=")[^"]+(?=")|[\p{L}\d_$]+/gu));
  const tests = table.relation.columns
    .filter(({ name }) => words.has(name))
    .map(({ name }) => {
      const column = variableOf(table, name);
      if (!graph.tests.has(column)) graph.tests.set(column, graph.variable());
      return graph.tests.get(column)!;
    });
  const when = [...key.map(same), ...(countsNull ? [] : key.map(present)), ...tests.map(present)];
  graph.rule(when, [same(table.row)], isAssumed || predicate !== null);
}

function variableOf({ row, relation }: TableRow, column: string): Variable {
  return row + 1 + relation.columns.findIndex(({ name }) => name === column);
}

/** The statement's tables, with the foreign keys that it joins along. */
export function tableUses(graph: Graph): TableUse[] {
  return graph.tables.map((table) => {
    const { row, relation, alias, withChildTables } = table;
    const foreignKeys = relation.foreignKeys.map(({ target, pairs }) => {
      const isJoined = (other: TableRow): boolean =>
        other !== table &&
        other.relation.id === target &&
        pairs.every(([from, to]) => equalTo(variableOf(table, from), graph).has(variableOf(other, to)));
      return {
        columns: pairs.map(([from]) => from),
        target,
        joined: graph.tables.filter(isJoined).map(({ row }) => row),
      };
    });
    const primaryKey = relation.uniqueKeys.find(({ isPrimary }) => isPrimary)?.columns ?? [];
    return {
      start: row,
      end: row + 1 + relation.columns.length,
      name: relation.name,
      alias,
      id: relation.id,
      columns: relation.columns.map(({ name }) => name),
      primaryKey: primaryKey.map((name) => variableOf(table, name)),
      withChildTables,
      foreignKeys,
    };
  });
}

function equalTo(variable: Variable, { equalities }: Graph): Set<Variable | string> {
  const equal = new Set<Variable | string>([variable]);
  for (const known of equal)
    for (const pair of equalities) if (pair.includes(known)) pair.forEach((one) => equal.add(one));
  return equal;
}
