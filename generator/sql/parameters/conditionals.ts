import type { Node } from "libpg-query";
import type { Span } from "../../model/location.js";
import type { Statement } from "../statement.js";
import { keywordAt, lastOfRun, spanOf } from "../tokens.js";
import { as, nodesIn } from "../tree.js";
import { branchesOf, COMPARISONS, operandsOf, operatorOf, tokenIndexOf, usesAmong } from "./operands.js";
import type { Use } from "./roles.js";

/** A COALESCE, CASE, GREATEST, LEAST or NULLIF that can give a parameter's value. */
export interface Conditional {
  readonly span: Span;
  /** The parameters among its branches, at any depth, and where its conditions compare those. */
  readonly uses: readonly Use[];
  /** It is an operand of + - * or /. */
  readonly isComputedWith: boolean;
}

const ARITHMETIC = new Set(["+", "-", "*", "/"]);

/** Outermost first. One that is a function's argument is left out, since another type could pick another overload. */
export function findConditionals(statement: Statement, uses: readonly Use[]): Conditional[] {
  const nodes = uses.length > 0 ? nodesIn(statement.tree) : [];
  return nodes.flatMap((node): Conditional[] => {
    const given = branchesOf(node).length > 0 ? usesAmong(statement, uses, leavesOf(node)) : [];
    if (given.length === 0) return [];
    const parent = nodes.find((other) => operandsOf(other).includes(node));
    const operation = as("A_Expr", parent);
    if (as("FuncCall", parent) || (operation && !operation.lexpr)) return [];
    const compared = usesAmong(statement, uses, nodesIn(node).filter(isComparison).flatMap(operandsOf)).filter((use) =>
      given.some(({ path }) => path.join() === use.path.join()),
    );
    return [
      {
        span: conditionalSpan(statement, node),
        uses: [...new Set([...given, ...compared])].filter(({ role }) => role === "value"),
        isComputedWith: operation !== undefined && ARITHMETIC.has(operatorOf(operation)),
      },
    ];
  });
}

function leavesOf(node: Node): Node[] {
  const branches = branchesOf(node);
  return branches.length > 0 ? branches.flatMap(leavesOf) : [node];
}

function isComparison(node: Node): boolean {
  return "A_Expr" in node && COMPARISONS.has(operatorOf(node.A_Expr));
}

function conditionalSpan(statement: Statement, node: Node): Span {
  const { tokens } = statement;
  const first = tokenIndexOf(statement, node);
  if (!("CaseExpr" in node)) return spanOf(tokens, first, lastOfRun(tokens, first + 2, () => false) + 1);
  let last = first;
  for (let depth = 1; depth > 0 && last < tokens.length - 1;) {
    const keyword = keywordAt(tokens, ++last);
    depth += keyword === "case" ? 1 : keyword === "end" ? -1 : 0;
  }
  return spanOf(tokens, first, last);
}
