// Follows a column that holds row values back to the places where the SQL makes them.
import type { Node, ResTarget } from "libpg-query";
import { rowFields } from "../json/rows.js";
import { as, each, strings, withoutCasts } from "../tree.js";
import { factsOf } from "../walk/conditions.js";
import { resolve } from "../walk/resolve.js";
import { assuming, queryOf, valueOf, type Field, type Output, type Scope } from "../walk/scope.js";
import { isStar, selectList } from "../walk/select-list.js";
import type { Value } from "../walk/value.js";
import type { Readers } from "./readers.js";

/** A whole row such as `c`, or a row constructor. */
export interface RowSite {
  readonly node: Node;
  readonly scope: Scope;
  readonly value: Value;
  /** A constructor's have an `expression`, and a whole row's only a `column`. */
  readonly fields: readonly Output[];
  readonly isConstructor: boolean;
  /** The select-list entry, if the site is all of it. */
  readonly entry: ResTarget | undefined;
}

export interface Trace {
  readonly sites: readonly RowSite[];
  /** DISTINCT, ORDER BY or a set operation looks at the value on its way. */
  readonly isCompared: boolean;
  /** Something else reads it too, or it is made in a view, so that it cannot be changed where it is made. */
  readonly isShared: boolean;
  readonly isAggregated: boolean;
}

const NOTHING: Trace = { sites: [], isCompared: false, isShared: false, isAggregated: false };

/** Undefined if the value can come from anything else, such as a table's column or a function. */
export function traceField(field: Field, readers: Readers): Trace | undefined {
  if (!field.definition)
    return (
      field.branches &&
      merge(
        field.branches.map((arm) => traceField(arm, readers)),
        { isCompared: true },
      )
    );
  const { output, scope } = field.definition;
  const flags = { isCompared: readers.isCompared(output), isShared: readers.isShared(output, scope) };
  const traced = output.expression
    ? traceExpression(output.expression, scope, readers, output.entry)
    : output.column && traceField(output.column, readers);
  return merge([traced], flags);
}

export function traceExpression(node: Node, scope: Scope, readers: Readers, entry?: ResTarget): Trace | undefined {
  const inner = (part: Node | undefined, within = scope): Trace | undefined =>
    part ? traceExpression(part, within, readers) : NOTHING;
  const site = (fields: readonly Output[] | undefined, isConstructor: boolean): Trace | undefined =>
    fields && { ...NOTHING, sites: [{ node, scope, value: valueOf(node, scope), fields, isConstructor, entry }] };
  const column = resolve(node, scope);
  if (column) return column.isRow ? site(rowFields(column, scope), false) : traceField(column, readers);
  if ("RowExpr" in node) {
    const targets = (node.RowExpr.args ?? []).map((val) => ({ ResTarget: { val } }));
    if (targets.some(({ ResTarget }) => isStar(ResTarget))) return undefined;
    const outputs = selectList(targets, scope);
    return site(
      outputs.map((output, index) => (output.column ? output : { ...output, name: `f${index + 1}` })),
      true,
    );
  }
  const constant = as("A_Const", withoutCasts(node));
  if (constant) return constant.isnull || constant.sval?.sval === "{}" ? NOTHING : undefined;
  if ("SubLink" in node) {
    const { subLinkType, subselect } = node.SubLink;
    const [output] =
      subLinkType === "ARRAY_SUBLINK" || subLinkType === "EXPR_SUBLINK" ? queryOf(subselect, scope).outputs : [];
    return output && traceField(output, readers);
  }
  if ("FuncCall" in node) {
    const { funcname, args, agg_filter, agg_distinct = false } = node.FuncCall;
    if (strings(funcname).at(-1) !== "array_agg") return undefined;
    const rows = scope.grouping?.rows ?? scope;
    return merge([inner(args![0], assuming(rows, factsOf(agg_filter, rows)))], {
      isCompared: agg_distinct,
      isAggregated: true,
    });
  }
  if ("CaseExpr" in node) {
    const whens = each("CaseWhen", node.CaseExpr.args);
    const known = (condition: Node | undefined): Scope =>
      node.CaseExpr.arg ? scope : assuming(scope, factsOf(condition, scope));
    return merge([...whens.map(({ expr, result }) => inner(result, known(expr))), inner(node.CaseExpr.defresult)]);
  }
  const parts = as("CoalesceExpr", node)?.args ?? as("A_ArrayExpr", node)?.elements;
  return parts && merge(parts.map((part) => inner(part)));
}

function merge(traces: readonly (Trace | undefined)[], flags: Partial<Trace> = {}): Trace | undefined {
  if (!traces.every((trace) => trace !== undefined)) return undefined;
  const some = (flag: Exclude<keyof Trace, "sites">): boolean =>
    [flags, ...traces].some((trace) => trace[flag] === true);
  const sites = traces.flatMap((trace) => trace.sites);
  return { sites, isCompared: some("isCompared"), isShared: some("isShared"), isAggregated: some("isAggregated") };
}

/** Where a field of a site gets its own row values from. */
export function traceFieldOf({ scope }: RowSite, { expression, column }: Output, readers: Readers): Trace | undefined {
  return expression ? traceExpression(expression, scope, readers) : column && traceField(column, readers);
}
