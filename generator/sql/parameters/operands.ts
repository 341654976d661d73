import type { A_Expr, Node } from "libpg-query";
import type { ParameterUse } from "../../model/parameter-use.js";
import type { Statement } from "../statement.js";
import { as, each, itemsOf, strings } from "../tree.js";

export const COMPARISONS = new Set(["=", "<>", "<", ">", "<=", ">="]);

export function operatorOf({ name }: A_Expr): string {
  return strings(name).join(".");
}

/** The values among which a COALESCE, CASE, GREATEST, LEAST or NULLIF chooses. None for any other node. */
export function branchesOf(node: Node): Node[] {
  if ("CaseExpr" in node) {
    const { args, defresult } = node.CaseExpr;
    return [...each("CaseWhen", args).map(({ result }) => result!), ...itemsOf(defresult)];
  }
  if ("A_Expr" in node) return node.A_Expr.kind === "AEXPR_NULLIF" ? [node.A_Expr.lexpr!] : [];
  return (as("CoalesceExpr", node) ?? as("MinMaxExpr", node))?.args ?? [];
}

/** What a call, an operator or a subscript is applied to, or the branches of a conditional expression. */
export function operandsOf(node: Node): Node[] {
  if ("A_Expr" in node) return [...itemsOf(node.A_Expr.lexpr), ...itemsOf(node.A_Expr.rexpr)];
  if ("A_Indirection" in node) return [node.A_Indirection.arg!];
  return as("FuncCall", node)?.args ?? branchesOf(node);
}

/** The index of the token that a node's `location` points at. */
export function tokenIndexOf({ tokenIndex }: Statement, node: Node): number {
  return tokenIndex((Object.values(node)[0] as { location?: number }).location);
}

/** The uses of those nodes that are a parameter and nothing more. */
export function usesAmong<U extends ParameterUse>(statement: Statement, uses: readonly U[], nodes: Node[]): U[] {
  const starts = each("ParamRef", nodes).map(({ location }) => statement.tokens[statement.tokenIndex(location)]!.start);
  return uses.filter(({ span }) => starts.includes(span.start));
}
