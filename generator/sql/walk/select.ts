import type { Node, SelectStmt } from "libpg-query";
import { as, each } from "../tree.js";
import { factsOf } from "./conditions.js";
import { allOf, narrow } from "./facts.js";
import { equalPairs, keysOfPairs, referringColumns } from "./foreign-keys.js";
import { fromSource } from "./from.js";
import { groupScope } from "./grouping.js";
import { callsSetFunction } from "./routines.js";
import { assuming, enter, type Query, type Scope, type Source } from "./scope.js";
import { selectList } from "./select-list.js";
import { setOperation } from "./set-operation.js";
import { NEVER, strict, UNKNOWN } from "./value.js";
import { valuesQuery } from "./values-list.js";

export function selectQuery(select: SelectStmt, outer: Scope): Query {
  const query = select.larg
    ? setOperation(select, outer)
    : select.valuesLists
      ? valuesQuery(select.valuesLists, outer)
      : plainQuery(select, outer);
  const limit = select.limitCount && as("A_Const", select.limitCount);
  const keepsFirstRow = !select.limitOffset && (!select.limitCount || limit?.isnull || limit?.ival?.ival);
  return keepsFirstRow ? query : { ...query, presence: undefined };
}

/** The rows that pass a WHERE. */
export function filter(source: Source, condition: Node | undefined, outer: Scope): Source {
  if (!condition) return source;
  const scope = enter(outer, source);
  const terms = equalPairs(condition, scope);
  const keys = referringColumns(terms, source)?.map((column) => narrow(column.value, column.key, outer.facts));
  return {
    ...source,
    facts: allOf(source.facts, factsOf(condition, scope)),
    equalities: [...source.equalities, ...keysOfPairs(terms)],
    presence: keys && strict([UNKNOWN, ...keys]),
  };
}

function plainQuery(select: SelectStmt, outer: Scope): Query {
  const source = filter(fromSource(select.fromClause, outer), select.whereClause, outer);
  const groups = groupScope(select, enter(outer, source));
  const scope = {
    ...assuming(groups, factsOf(select.havingClause, groups)),
    windows: each("WindowDef", select.windowClause),
  };
  const outputs = selectList(select.targetList, scope);
  const hasEmptyGroup = groups.grouping?.canBeEmpty;
  const dropsRows = select.havingClause !== undefined || callsSetFunction(select.targetList, outer.walk.catalog);
  return {
    outputs,
    selections: [{ outputs, scope, source }],
    presence: dropsRows ? undefined : hasEmptyGroup ? NEVER : source.presence,
    facts: hasEmptyGroup ? undefined : source.facts,
  };
}
