import type { CommonTableExpr, SelectStmt, WithClause } from "libpg-query";
import { as, each, nodesIn, strings } from "../tree.js";
import { fieldsOf, instantiate, renamed } from "./item.js";
import { type Field, type Query, queryOf, type Scope } from "./scope.js";
import { union } from "./set-operation.js";
import { isNeverNull, NEVER, UNKNOWN } from "./value.js";

export const UNKNOWN_QUERY: Query = { outputs: [{ name: undefined, value: UNKNOWN }], selections: [] };

/** The scope with a WITH clause's names. Each query is walked when it is first used. */
export function withCtes(clause: WithClause | undefined, outer: Scope): Scope {
  if (!clause) return outer;
  const ctes = new Map(outer.ctes);
  for (const cte of each("CommonTableExpr", clause.ctes)) {
    const scope = { ...outer, ctes: clause.recursive ? ctes : new Map(ctes) };
    ctes.set(cte.ctename!, reference(cte, scope, clause.recursive === true));
  }
  return { ...outer, ctes };
}

function reference(cte: CommonTableExpr, scope: Scope, mayRecurse: boolean): () => Query {
  const { walk } = scope;
  const firstJoin = walk.joins.length;
  let query: Query | undefined;
  return () => {
    if (!query) {
      query = UNKNOWN_QUERY;
      const select = as("SelectStmt", cte.ctequery);
      const recurses =
        mayRecurse && each("RangeVar", nodesIn(select?.rarg)).some(({ relname }) => relname === cte.ctename);
      query = labelled(
        cte,
        recurses && select?.op === "SETOP_UNION" ? recursiveQuery(cte, select, scope) : queryOf(cte.ctequery, scope),
      );
    }
    return instantiate(walk, query, (join) => join.id >= firstJoin);
  };
}

function labelled({ aliascolnames, search_clause, cycle_clause }: CommonTableExpr, query: Query): Query {
  const added = [search_clause?.search_seq_column, cycle_clause?.cycle_mark_column, cycle_clause?.cycle_path_column];
  const extra = added.filter((name) => name !== undefined).map((name) => ({ name, value: UNKNOWN }));
  return { ...query, outputs: [...renamed(fieldsOf(query.outputs), strings(aliascolnames)), ...extra] };
}

/**
 * Assumes that the first arm's NOT NULL columns stay so, and repeats without each that the recursive arm can make NULL.
 */
function recursiveQuery(cte: CommonTableExpr, select: SelectStmt, outer: Scope): Query {
  const scope = withCtes(select.withClause, outer);
  const firstJoin = scope.walk.joins.length;
  const start = queryOf({ SelectStmt: select.larg! }, scope);
  let assumed = earlierRows(start);
  for (;;) {
    const self = labelled(cte, { outputs: assumed, selections: [] });
    const step = queryOf(
      { SelectStmt: select.rarg! },
      { ...scope, ctes: new Map(scope.ctes).set(cte.ctename!, () => self) },
    );
    const query = union(start, step, scope.walk, firstJoin);
    const broken = (field: Field, index: number): boolean =>
      isNeverNull(field.value) && !isNeverNull(query.outputs[index]!.value);
    if (!assumed.some(broken)) return query;
    assumed = assumed.map((field, index) => (broken(field, index) ? { ...field, value: UNKNOWN } : field));
  }
}

function earlierRows({ outputs }: Query): Field[] {
  return outputs.map(({ name, value }) => ({
    name,
    value: { ...(isNeverNull(value) ? NEVER : UNKNOWN), category: value.category },
  }));
}
