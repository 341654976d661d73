import type { Node, SelectStmt } from "libpg-query";
import type { LabelFacts } from "../../model/label-facts.js";
import { as, each, nodesIn, strings } from "../tree.js";
import { calleeOf } from "../walk/routines.js";
import type { WalkedStatement } from "../walk/statement.js";

export function labelFacts({ statement, catalog, query, levels }: WalkedStatement): LabelFacts {
  const { outputs, selections } = query;
  const selects = armsOf(as("SelectStmt", statement.tree));
  const isReturning = selects.length === 0;
  if (levels.length === 0 || selects.some(comparesWholeRows)) return { needed: [...outputs.keys()], isReturning };
  const terms = selects.flatMap(termsOf);
  const isNamed = (name: string | undefined, index: number): boolean =>
    terms.some((term) => as("A_Const", term)?.ival?.ival === index + 1 || (name && bareName(term) === name));
  const hasEffect = (expression: Node | undefined): boolean =>
    each("FuncCall", nodesIn(expression)).some((call) =>
      calleeOf(call, catalog).overloads.some(({ volatile, returnsSet }) => volatile || returnsSet),
    );
  const isNeeded = (index: number): boolean =>
    [query, ...selections].some(
      ({ outputs }) => isNamed(outputs[index]?.name, index) || hasEffect(outputs[index]?.expression),
    );
  return { needed: [...outputs.keys()].filter(isNeeded), isReturning };
}

/** A SELECT, and the arms of its set operations at any depth. */
export function armsOf(select: SelectStmt | undefined): SelectStmt[] {
  return select ? [select, ...armsOf(select.larg), ...armsOf(select.rarg)] : [];
}

export function comparesWholeRows({ larg, op, all, distinctClause }: SelectStmt): boolean {
  if (larg) return op !== "SETOP_UNION" || !all;
  // A DISTINCT without ON has one empty term.
  return distinctClause?.some((term) => Object.keys(term).length === 0) ?? false;
}

/** The places where a label or a position can stand for a result column. */
export function termsOf({ sortClause, groupClause = [], distinctClause = [] }: SelectStmt): Node[] {
  return [...each("SortBy", sortClause).map(({ node }) => node!), ...groupClause.flatMap(grouped), ...distinctClause];
}

function grouped(term: Node): Node[] {
  return (as("GroupingSet", term)?.content ?? as("RowExpr", term)?.args)?.flatMap(grouped) ?? [term];
}

function bareName(term: Node): string | undefined {
  const fields = as("ColumnRef", term)?.fields;
  return fields?.length === 1 ? strings(fields)[0] : undefined;
}
