import type { A_Expr, Node } from "libpg-query";
import type { Placeholder, SqlProblem } from "../../model/description.js";
import type { ParameterUse } from "../../model/parameter-use.js";
import type { Edit } from "../edits.js";
import { orderByParameter, rowInList } from "../problems.js";
import type { Statement } from "../statement.js";
import { lastOfRun, spanOf } from "../tokens.js";
import { as, each, itemsOf, listParameter, nodesIn, strings } from "../tree.js";
import { COMPARISONS, operandsOf, operatorOf, usesAmong } from "./operands.js";

export type Use = ParameterUse & Pick<Placeholder, "role" | "typedBy">;

export interface Roles {
  readonly uses: readonly Use[];
  /** Turn each `in (:list)` into a comparison with an array. */
  readonly edits: readonly Edit[];
}

/** These take text for an untyped operand, and other types too. */
const OVERLOADED = /^(\|\||->>?|-|substring|array_\w+)$/;

/** Roles come from the tree, since tokens would mislead: `a = :x is null` does not test `:x`. */
export function findRoles(statement: Statement): Roles | SqlProblem {
  const nodes = statement.parameters.length > 0 ? nodesIn(statement.tree) : [];
  const useAt = (location: number | undefined): ParameterUse => {
    const { start } = statement.tokens[statement.tokenIndex(location)]!;
    return statement.parameters.find((use) => use.span.start === start)!;
  };
  const sortKey = each(
    "ParamRef",
    each("SortBy", nodes).map((term) => term.node!),
  )[0];
  if (sortKey) return orderByParameter(useAt(sortKey.location));

  const roles = new Map<ParameterUse, Use["role"]>();
  for (const tested of each(
    "ParamRef",
    each("NullTest", nodes).map((test) => test.arg!),
  )) {
    roles.set(useAt(tested.location), "nullTest");
  }
  const edits: Edit[] = [];
  const expressions = each("A_Expr", nodes);
  for (const expression of expressions) {
    const list = listParameter(expression);
    if (!list || roles.has(useAt(list.location))) continue;
    if (as("RowExpr", expression.lexpr)) return rowInList(useAt(list.location));
    roles.set(useAt(list.location), "list");
    const parent = expressions.find((other) => as("A_Expr", other.rexpr) === expression);
    edits.push(...listEdits(statement, expression, parent));
  }
  const among = (parts: Node[]): ParameterUse[] => usesAmong(statement, statement.parameters, parts);
  const cast = among(each("TypeCast", nodes).map(({ arg }) => arg!));
  const operands = among(nodes.filter(typesItsOperands).flatMap(operandsOf));
  const uses = statement.parameters.map((use): Use => {
    const typedBy = cast.includes(use) ? "cast" : operands.includes(use) ? "operands" : undefined;
    return { ...use, role: roles.get(use) ?? "value", ...(typedBy && { typedBy }) };
  });
  return { uses, edits };
}

function typesItsOperands(node: Node): boolean {
  const name = strings(as("FuncCall", node)?.funcname ?? as("A_Expr", node)?.name).at(-1) ?? "";
  return !OVERLOADED.test(name) && ("FuncCall" in node || operandsOf(node).some((operand) => !("ParamRef" in operand)));
}

function listEdits(statement: Statement, expression: A_Expr, parent: A_Expr | undefined): Edit[] {
  const { tokens } = statement;
  const operator = statement.tokenIndex(expression.location);
  const negated = tokens[operator]!.keyword === "not";
  const keyword = operator + (negated ? 1 : 0);
  const edits = [
    { ...spanOf(tokens, operator, keyword + 1), text: negated ? "<> all(" : "= any(" },
    ...arrayCasts(statement, itemsOf(expression.rexpr)[0]),
  ];
  if (parent?.kind !== "AEXPR_OP" || !COMPARISONS.has(operatorOf(parent))) return edits;
  // IN binds tighter than a comparison, and = does not: `a = b in (:x)`.
  const open = tokens[statement.tokenIndex(parent.location) + 1]!.start;
  const close = tokens[lastOfRun(tokens, keyword + 2, () => false) + 1]!.end;
  return [...edits, { start: open, end: open, text: "(" }, { start: close, end: close, text: ")" }];
}

/** `in (:ids::uuid)` casts each element. */
function arrayCasts(statement: Statement, node: Node | undefined): Edit[] {
  const cast = as("TypeCast", node);
  if (!cast) return [];
  const { tokens } = statement;
  const last = lastOfRun(
    tokens,
    statement.tokenIndex(cast.typeName?.location),
    (index) => tokens[index]!.text === "::",
  );
  const { end } = tokens[last]!;
  return [...(cast.typeName?.arrayBounds ? [] : [{ start: end, end, text: "[]" }]), ...arrayCasts(statement, cast.arg)];
}
