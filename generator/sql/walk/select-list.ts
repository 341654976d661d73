import type { Node, ResTarget } from "libpg-query";
import { as, each, strings } from "../tree.js";
import { narrow } from "./facts.js";
import { findRange, resolve } from "./resolve.js";
import { type Column, type Output, type Scope, valueOf } from "./scope.js";
import { UNKNOWN, withCategory } from "./value.js";

export function isStar({ val }: ResTarget): boolean {
  const path = as("ColumnRef", val)?.fields ?? as("A_Indirection", val)?.indirection;
  return as("A_Star", path?.at(-1)) !== undefined;
}

export function selectList(targets: readonly Node[] | undefined, outer: Scope): Output[] {
  const scope = { ...outer, windowFacts: outer.facts };
  const outputs = each("ResTarget", targets).flatMap((entry): Output[] => {
    const expression = entry.val!;
    if (!isStar(entry)) {
      const value = valueOf(expression, scope);
      const name = entry.name ?? impliedLabel(expression) ?? castLabel(expression) ?? "?column?";
      const column = resolve(expression, scope);
      return [
        {
          name,
          value: value.category === "untyped" ? withCategory(value, undefined) : value,
          column,
          entry,
          expression,
        },
      ];
    }
    const columns = starColumns(expression, scope);
    if (!columns) return [{ name: undefined, value: UNKNOWN, entry }];
    return columns.map((column) => ({
      name: column.name,
      value: narrow(column.value, column.key, scope.facts),
      column,
      entry,
    }));
  });
  return outputs.map((output) => ({ ...output, definition: { output, scope } }));
}

function starColumns(expression: Node, scope: Scope): readonly Column[] | undefined {
  if (!("ColumnRef" in expression)) return undefined;
  const qualifier = strings(expression.ColumnRef.fields);
  return qualifier.length === 0 ? scope.columns : findRange(scope, qualifier)?.columns;
}

/** The label that the server gives an expression without AS. */
function impliedLabel(node: Node | undefined): string | undefined {
  if (!node) return undefined;
  if ("ColumnRef" in node) return strings(node.ColumnRef.fields).at(-1);
  if ("FuncCall" in node) return strings(node.FuncCall.funcname).at(-1);
  if ("A_Indirection" in node)
    return strings(node.A_Indirection.indirection).at(-1) ?? impliedLabel(node.A_Indirection.arg);
  if ("TypeCast" in node) return impliedLabel(node.TypeCast.arg);
  if ("CollateClause" in node) return impliedLabel(node.CollateClause.arg);
  if ("CaseExpr" in node) return impliedLabel(node.CaseExpr.defresult);
  if ("A_Expr" in node) return node.A_Expr.kind === "AEXPR_NULLIF" ? "nullif" : undefined;
  if ("MinMaxExpr" in node) return node.MinMaxExpr.op === "IS_LEAST" ? "least" : "greatest";
  if ("SQLValueFunction" in node) return node.SQLValueFunction.op?.replace(/^SVFOP_|_N$/g, "").toLowerCase();
  if ("JsonFuncExpr" in node) return node.JsonFuncExpr.op?.replace(/_OP$/, "").toLowerCase();
  if ("SubLink" in node) {
    const { subLinkType, subselect } = node.SubLink;
    if (subLinkType !== "EXPR_SUBLINK") return subLinkType?.match(/^(EXISTS|ARRAY)/)?.[0].toLowerCase();
    const [entry] = each("ResTarget", as("SelectStmt", subselect)?.targetList);
    return entry?.name ?? impliedLabel(entry?.val) ?? castLabel(entry?.val);
  }
  return KIND_LABELS[Object.keys(node)[0]!];
}

const KIND_LABELS: Readonly<Record<string, string>> = {
  A_ArrayExpr: "array",
  CoalesceExpr: "coalesce",
  GroupingFunc: "grouping",
  JsonArrayAgg: "json_arrayagg",
  JsonArrayConstructor: "json_array",
  JsonObjectAgg: "json_objectagg",
  JsonObjectConstructor: "json_object",
  RowExpr: "row",
};

/** These give way to a label from inside the expression. */
function castLabel(node: Node | undefined): string | undefined {
  return as("CaseExpr", node) ? "case" : strings(as("TypeCast", node)?.typeName?.names).at(-1);
}
