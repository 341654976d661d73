import type { Dependencies, Variable } from "../../model/dependencies.js";
import type { ResultColumn } from "../../model/description.js";
import type { AddableColumn } from "../../model/table-keys.js";
import { spellPath } from "../identifiers.js";
import type { Parser } from "../parser.js";
import type { Statement } from "../statement.js";
import { as } from "../tree.js";
import { type Query, valueOf } from "../walk/scope.js";
import { nullabilityOf } from "../walk/value.js";
import { comparesWholeRows } from "./label-facts.js";

export type UnselectedColumn = Omit<AddableColumn, "type" | "span">;

/** A `TableKey`, before the server has said whether its unselected columns can be added. */
export interface KeyCandidate {
  readonly item: number;
  readonly row: Variable;
  readonly columns: readonly (number | UnselectedColumn)[];
}

/** The primary keys that the FROM items show, be they tables, or subqueries and views that pass a key on. */
export function primaryKeys(
  parser: Parser,
  { tree }: Statement,
  { source, scope }: Query["selections"][number],
  columns: readonly Pick<ResultColumn, "items" | "sides">[],
  dependencies: Dependencies,
): KeyCandidate[] {
  const select = as("SelectStmt", tree);
  const canAdd = !select || !comparesWholeRows(select);
  return source.items.flatMap(({ alias }, item) => {
    function columnFor(variable: Variable): number | UnselectedColumn | undefined {
      const selected = columns.findIndex(
        ({ items, sides }, index) => !sides && items[0] === item && dependencies.columns[index] === variable,
      );
      if (selected >= 0) return selected;
      const label = dependencies.itemColumns[item]!.find((column) => column.variable === variable)?.name;
      if (label === undefined || !canAdd) return undefined;
      const path = [alias, label];
      const value = valueOf({ ColumnRef: { fields: path.map((sval) => ({ String: { sval } })) } }, scope);
      const nullability = nullabilityOf(value);
      return { label, form: "plain", items: [item], source: spellPath(parser, path), nullability, variable };
    }
    return dependencies.tables.flatMap(({ start, primaryKey, withChildTables }) => {
      if (withChildTables || primaryKey.length === 0) return [];
      const found = primaryKey.map(columnFor);
      return found.every((column) => column !== undefined) ? [{ item, row: start, columns: found }] : [];
    });
  });
}
