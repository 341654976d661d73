import type { Alias, JoinExpr, Node, RangeVar } from "libpg-query";
import { narrow } from "./facts.js";
import { functionSource, tableFunctionFields } from "./functions.js";
import { derivedSource, itemSource } from "./item.js";
import { cross, joinSources, NO_SOURCE } from "./join.js";
import { relationSource } from "./relation.js";
import { enter, queryOf, type Scope, type Source } from "./scope.js";
import { UNKNOWN } from "./value.js";

/** A FROM list, after the items of `first`. */
export function fromSource(nodes: readonly Node[] | undefined, outer: Scope, first: Source = NO_SOURCE): Source {
  return (nodes ?? []).reduce((earlier, node) => cross(earlier, sourceOf(node, outer, earlier)), first);
}

/** `earlier` is what a lateral item can see. */
function sourceOf(node: Node, outer: Scope, earlier: Source): Source {
  if ("JoinExpr" in node) return joinSource(node, outer, earlier);
  const source = singleSource(node, outer, earlier);
  return { ...source, entries: [{ node, source, scope: enter(outer, earlier) }] };
}

function singleSource(node: Node, outer: Scope, earlier: Source): Source {
  const { walk } = outer;
  if ("RangeVar" in node) return namedSource(node.RangeVar, outer);
  if ("RangeFunction" in node) return functionSource(node.RangeFunction, enter(outer, earlier));
  if ("RangeSubselect" in node) {
    const { subquery, lateral, alias } = node.RangeSubselect;
    return derivedSource(walk, queryOf(subquery, lateral ? enter(outer, earlier) : outer), { alias });
  }
  if ("RangeTableSample" in node)
    return { ...sourceOf(node.RangeTableSample.relation!, outer, earlier), table: undefined };
  if ("RangeTableFunc" in node) {
    return itemSource(walk, tableFunctionFields(node.RangeTableFunc.columns), {
      alias: node.RangeTableFunc.alias,
      own: ["xmltable"],
    });
  }
  if ("JsonTable" in node) {
    return itemSource(walk, tableFunctionFields(node.JsonTable.columns), {
      alias: node.JsonTable.alias,
      own: ["json_table"],
    });
  }
  return itemSource(walk, [{ name: undefined, value: UNKNOWN }], { alias: undefined });
}

function namedSource(name: RangeVar, scope: Scope): Source {
  const cte = name.schemaname === undefined ? scope.ctes.get(name.relname!) : undefined;
  return cte
    ? derivedSource(scope.walk, cte(), { alias: name.alias, own: [name.relname!] })
    : relationSource(name, scope);
}

function joinSource(node: { JoinExpr: JoinExpr }, outer: Scope, earlier: Source): Source {
  const join = node.JoinExpr;
  const left = sourceOf(join.larg!, outer, earlier);
  const right = sourceOf(join.rarg!, outer, cross(earlier, left));
  const joined = joinSources(join, left, right, outer);
  const source = join.alias ? aliasedJoin(joined, join.alias, outer) : joined;
  const sides = { left: left.entries![0]!, right: right.entries![0]!, columns: joined.columns };
  return { ...source, entries: [{ node, source, scope: enter(outer, cross(left, right)), join: sides }] };
}

function aliasedJoin(joined: Source, alias: Alias, outer: Scope): Source {
  const { facts } = enter(outer, joined);
  const fields = joined.columns.map((column) => ({ ...column, value: narrow(column.value, column.key, facts) }));
  const open = joined.ranges.some((range) => range.open);
  return { ...itemSource(outer.walk, fields, { alias, open }), presence: joined.presence };
}
