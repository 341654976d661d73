import type { A_Expr, Node } from "libpg-query";
import type { Operand } from "../../model/write-facts.js";
import { as, itemsOf, listParameter, strings } from "../tree.js";
import { NO_FACTS } from "../walk/facts.js";
import { elementValue } from "../walk/null-causes.js";
import { argumentsOf, calleeOf } from "../walk/routines.js";
import { valueOf } from "../walk/scope.js";
import type { Value } from "../walk/value.js";
import type { Site } from "./expression-sites.js";

const COMPARISONS = new Set("= <> < > <= >= ~ ~* !~ !~* ~~ ~~* !~~ !~~* ^@ @> <@ && @@ ? ?| ?&".split(" "));
const JSON_SETTERS = new Set(["jsonb_set", "jsonb_insert"]);

/** The fields of a row, the items of a list, or else the one expression. */
export function fieldsIn(node: Node | undefined): Node[] {
  return itemsOf(node).flatMap((item) => as("RowExpr", item)?.args ?? [item]);
}

export function unguardedOperands({ node, scope, isGuarded, mayMiss }: Site): Operand[] {
  const operand = (of: Operand["of"], values: readonly Value[]): Operand[] => {
    const nullCauses = values
      .flatMap((value) => value.nullCauses ?? [])
      .filter(({ parameters, reason }) => !reason && !parameters.some(({ number }) => isGuarded(number)));
    return nullCauses.length > 0 ? [{ of, nullCauses }] : [];
  };
  if ("FuncCall" in node) {
    if (!JSON_SETTERS.has(calleeOf(node.FuncCall, scope.walk.catalog).builtIn)) return [];
    return operand(
      "jsonb_set",
      argumentsOf(node.FuncCall)
        .slice(1)
        .map((argument) => valueOf(argument, scope)),
    );
  }
  if (mayMiss) return [];
  // The scope's facts include what this very comparison says.
  const valuesOf = (nodes: readonly Node[]): Value[] => nodes.map((one) => valueOf(one, { ...scope, facts: NO_FACTS }));
  if ("SubLink" in node) return operand("comparison", valuesOf(fieldsIn(node.SubLink.testexpr)));
  const expression = as("A_Expr", node)!;
  const of = kindOf(expression);
  if (!of) return [];
  const { kind, lexpr, rexpr } = expression;
  // `in (:a, :b)` is an OR, whose other items still match.
  const right = kind === "AEXPR_IN" && of !== "notIn" && itemsOf(rexpr).length > 1 ? [] : fieldsIn(rexpr);
  const hasElements = of === "notIn" && (kind === "AEXPR_OP_ALL" || listParameter(expression));
  return operand(of, [...valuesOf([...fieldsIn(lexpr), ...right]), ...(hasElements ? right.map(elementValue) : [])]);
}

function kindOf({ kind, name }: A_Expr): Operand["of"] | undefined {
  const operator = strings(name).at(-1)!;
  if (kind === "AEXPR_DISTINCT" || kind === "AEXPR_NOT_DISTINCT" || kind === "AEXPR_NULLIF") return undefined;
  if (operator === "<>" && (kind === "AEXPR_IN" || kind === "AEXPR_OP_ALL")) return "notIn";
  if (kind === "AEXPR_OP" && (operator === "=" || operator === "<>")) return "equality";
  return COMPARISONS.has(operator) || kind?.includes("BETWEEN") ? "comparison" : undefined;
}
