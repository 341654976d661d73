import type { InsertStmt, MergeStmt, Node, RangeVar, ResTarget } from "libpg-query";
import type { WriteCommand } from "../catalog.js";
import { relationName } from "../names.js";
import { as, each, itemsOf } from "../tree.js";
import { type TargetColumn, targetColumns } from "../writes/target.js";
import { factsOf, factsOfFailed } from "./conditions.js";
import { hasUnknownColumns } from "./item.js";
import { cross } from "./join.js";
import { assuming, enter, queryOf, type Scope, type Source, valueOf } from "./scope.js";
import { isStar } from "./select-list.js";
import { canBe, UNKNOWN, type Value, withNullCauses } from "./value.js";
import type { Write } from "./written-column.js";

interface Given {
  readonly name: string | undefined;
  readonly location?: number | undefined;
  /** Absent for DEFAULT. */
  readonly value: Value | undefined;
  readonly takesDefault?: boolean | undefined;
}

export function where(condition: Node | undefined, scope: Scope): Scope {
  return assuming(scope, factsOf(condition, scope));
}

/** What a SET list writes. */
export function assignment(table: RangeVar, targets: readonly Node[] | undefined, scope: Scope): Write {
  const given = each("ResTarget", targets).map(({ name, location, val, indirection }): Given => {
    if (indirection) return { name, location, value: UNKNOWN };
    const several = as("MultiAssignRef", val);
    if (!several) return { name, location, value: givenValue(val, scope) };
    const index = several.colno! - 1;
    const subquery = as("SubLink", several.source)?.subselect;
    if (!subquery) return { name, location, value: givenValue(as("RowExpr", several.source)?.args?.[index], scope) };
    const { outputs } = queryOf(subquery, scope);
    return {
      name,
      location,
      value: withNullCauses(UNKNOWN, hasUnknownColumns(outputs) ? [] : outputs[index]?.value.nullCauses),
    };
  });
  return write(table, "update", given, scope);
}

/** What an INSERT's VALUES or query writes. */
export function insertion({ relation, cols, selectStmt }: InsertStmt, target: Source, scope: Scope): Write {
  const outputs = selectStmt ? queryOf(selectStmt, scope).outputs : [];
  const rows = as("SelectStmt", selectStmt)?.valuesLists?.map(itemsOf);
  const values = outputs.map(({ value }, index) => ({
    value,
    takesDefault: rows?.some((row) => as("SetToDefault", row[index])),
  }));
  return write(relation!, "insert", inserted(cols, target, hasUnknownColumns(outputs) ? undefined : values), scope);
}

export function mergeWrites(merge: MergeStmt, target: Source, source: Source, outer: Scope): Write[] {
  const scopes: Record<string, Scope> = {
    MERGE_WHEN_MATCHED: where(merge.joinCondition, enter(outer, cross(target, source))),
    MERGE_WHEN_NOT_MATCHED_BY_SOURCE: enter(outer, target),
    MERGE_WHEN_NOT_MATCHED_BY_TARGET: enter(outer, source),
  };
  return each("MergeWhenClause", merge.mergeWhenClauses).flatMap((clause) => {
    const { matchKind, condition, commandType, targetList, values = [] } = clause;
    const open = scopes[matchKind!]!;
    if (condition) scopes[matchKind!] = assuming(open, factsOfFailed(condition, open));
    const scope = where(condition, open);
    if (commandType === "CMD_UPDATE") return [assignment(merge.relation!, targetList, scope)];
    if (commandType !== "CMD_INSERT") return [];
    const row = values.some((val) => isStar({ val }))
      ? undefined
      : values.map((node) => ({ value: givenValue(node, scope) }));
    return [write(merge.relation!, "insert", inserted(targetList, target, row), scope)];
  });
}

function givenValue(expression: Node | undefined, scope: Scope): Value | undefined {
  return as("SetToDefault", expression) ? undefined : valueOf(expression, scope);
}

/** Pairs a column list with a row. Without `row`, nothing says how many values there are. */
function inserted(
  cols: readonly Node[] | undefined,
  target: Source,
  row: readonly Omit<Given, "name">[] | undefined,
): Given[] {
  const listed: readonly Pick<ResTarget, "location" | "indirection">[] = each("ResTarget", cols);
  const names = (cols ? each("ResTarget", cols) : target.columns.slice(0, row?.length)).map(({ name }) => name);
  return names.map((name, index) => ({
    name,
    location: listed[index]?.location,
    ...((!listed[index]?.indirection && row?.[index]) || { value: UNKNOWN }),
  }));
}

function write(table: RangeVar, command: WriteCommand, given: readonly Given[], { walk: { catalog } }: Scope): Write {
  const names = given.flatMap(({ name }) => name ?? []);
  const columns = targetColumns(catalog, catalog.relation(relationName(table)), command, names).map((column) => {
    const entry = given.find(({ name }) => name === column.name);
    const location = entry?.location ?? table.location;
    if (!entry && command === "update") return { ...column, location, value: undefined, takesDefault: false };
    const takesDefault = !entry?.value || entry.takesDefault === true;
    return { ...column, location, value: entry?.value ?? defaultValue(column), takesDefault };
  });
  return { command, alias: table.alias?.aliasname ?? table.relname!, columns };
}

function defaultValue({ stored, hasDefault }: TargetColumn): Value {
  return hasDefault || stored.generated
    ? UNKNOWN
    : canBe(`the statement gives ${stored.name} no value, and it has no default`);
}
