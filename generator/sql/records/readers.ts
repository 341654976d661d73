import type { Node, ResTarget, SelectStmt } from "libpg-query";
import { as, each, nodesIn, strings } from "../tree.js";
import { findRange, resolve } from "../walk/resolve.js";
import type { Column, Output, Scope } from "../walk/scope.js";
import type { WalkedStatement } from "../walk/statement.js";

/** They look at an array, but not at its elements. */
const COUNTS_ELEMENTS = new Set(["cardinality", "array_length"]);

/** Knows what reads each entry of a statement's select lists. */
export class Readers {
  readonly #selects = new Map<ResTarget, SelectStmt>();
  /** For each entry, the name of the column that each reader takes from it. A star gives several columns. */
  readonly #reads = new Map<ResTarget, (string | undefined)[]>();
  readonly #walk: Scope["walk"] | undefined;

  constructor({ levels }: WalkedStatement) {
    this.#walk = levels[0]?.outer.walk;
    for (const { node, query, outer } of levels) {
      const select = as("SelectStmt", node);
      if (select?.larg) continue;
      for (const entry of each("ResTarget", select?.targetList)) this.#selects.set(entry, select!);
      const scope = query.selections[0]?.scope ?? outer;
      const isOwn = (part: Node): boolean => !/Stmt$/.test(Object.keys(part)[0]!) && !countsElements(part);
      for (const part of nodesIn(Object.values(node), isOwn)) {
        const fields = as("ColumnRef", part)?.fields;
        const isBareStar = fields !== undefined && strings(fields).length === 0;
        for (const column of isBareStar ? scope.columns : columnsOf(resolve(part, scope), scope)) this.#add(column);
      }
    }
  }

  /** Its own SELECT sorts, groups or tells rows apart by it. */
  isCompared({ entry, name }: Output): boolean {
    const select = entry && this.#selects.get(entry);
    if (!select) return false;
    const { targetList = [], distinctClause = [], groupClause = [], sortClause } = select;
    const terms = [...distinctClause, ...groupClause, ...each("SortBy", sortClause).map(({ node }) => node!)];
    const position = each("ResTarget", targetList).indexOf(entry) + 1;
    const hasStar =
      each("A_Star", nodesIn(each("ResTarget", targetList).map(({ val }) => as("ColumnRef", val)))).length > 0;
    return terms.some((term) => {
      const number = as("A_Const", term)?.ival?.ival;
      const isAll = Object.keys(term).length === 0 || "GroupingSet" in term;
      return (
        isAll || (number ? hasStar || number === position : strings(as("ColumnRef", term)?.fields).join(".") === name)
      );
    });
  }

  isShared({ entry, name }: Output, scope: Scope): boolean {
    const names = (entry && this.#reads.get(entry)) ?? [];
    return scope.walk !== this.#walk || names.filter((other) => other === name).length > 1;
  }

  #add({ definition, branches = [] }: Pick<Column, "definition" | "branches">): void {
    const { entry, name } = definition?.output ?? {};
    if (entry) this.#reads.set(entry, [...(this.#reads.get(entry) ?? []), name]);
    for (const branch of branches) this.#add(branch);
  }
}

function columnsOf(column: Column | undefined, scope: Scope): readonly Column[] {
  return column?.isRow ? (findRange(scope, column.qualifier)?.columns ?? []) : column ? [column] : [];
}

function countsElements(node: Node): boolean {
  const call = as("FuncCall", node);
  return COUNTS_ELEMENTS.has(strings(call?.funcname).join(".")) && as("ColumnRef", call!.args?.[0]) !== undefined;
}
