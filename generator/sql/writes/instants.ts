import type { Node } from "libpg-query";
import type { ParameterRef } from "../../model/nullability.js";
import type { InstantComparison } from "../../model/write-facts.js";
import { as, each, nodesIn, strings, withoutCasts } from "../tree.js";
import { parameterRef } from "../walk/null-causes.js";
import { resolve } from "../walk/resolve.js";
import type { Column, Scope } from "../walk/scope.js";
import type { Site } from "./expression-sites.js";
import { fieldsIn } from "./operands.js";

const INEQUALITIES = new Set(["<", ">", "<=", ">="]);

export function instantComparisons(site: Site): InstantComparison[] {
  const { kind, name, lexpr, rexpr } = as("A_Expr", site.node) ?? {};
  const operator = strings(name).at(-1) ?? "";
  const isEquality = (operator === "=" || operator === "<>") && kind !== "AEXPR_NULLIF";
  if (!isEquality && !INEQUALITIES.has(operator)) return [];
  const left = fieldsIn(lexpr);
  return fieldsIn(rexpr).flatMap((right, index) => {
    const pair = [left[index % left.length], right];
    return [pair, pair.toReversed()].flatMap(([own, other], side) => {
      const column = resolve(own, site.scope);
      const { relation, name } = column?.origin ?? {};
      if (!column || !relation?.columns.some((one) => one.name === name && one.holdsMicroseconds)) return [];
      const isAbove = operator.startsWith(">") === (side === 0);
      const isCursor = !isEquality && (left.length > 1 || (operator.length === 1 && startsPage(column, isAbove, site)));
      if (!isEquality && !isCursor) return [];
      return passedParameters(other, site.scope).map((parameter) => ({
        parameter,
        column: `${relation.name}.${name}`,
        isCursor,
      }));
    });
  });
}

/** The parameters that the expression passes on as they are. */
function passedParameters(node: Node | undefined, scope: Scope): ParameterRef[] {
  const bare = withoutCasts(node);
  if (!bare) return [];
  if ("ParamRef" in bare) return [parameterRef(bare.ParamRef)];
  if ("CoalesceExpr" in bare) return (bare.CoalesceExpr.args ?? []).flatMap((one) => passedParameters(one, scope));
  const column = resolve(bare, scope);
  const { output, scope: inner } = column?.definition ?? {};
  return inner ? passedParameters(output?.expression, inner) : [];
}

/** `where at > :after order by at limit 20`, as against a range with two ends or a filter on rows in another order. */
function startsPage(column: Column, isAbove: boolean, { select, scope }: Site): boolean {
  const isColumn = (node: Node | undefined): boolean => resolve(node, scope)?.key === column.key;
  const [first] = each("SortBy", select?.sortClause);
  if (!select?.limitCount || !first || !isColumn(first.node)) return false;
  const bounds = each("A_Expr", nodesIn(select.whereClause)).filter(
    ({ name, lexpr, rexpr }) => INEQUALITIES.has(strings(name).join(".")) && (isColumn(lexpr) || isColumn(rexpr)),
  );
  return bounds.length === 1 && isAbove === (first.sortby_dir !== "SORTBY_DESC");
}
