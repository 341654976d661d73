import type { FromItem, MergedSide } from "../../model/description.js";
import { spellPath } from "../identifiers.js";
import type { Parser } from "../parser.js";
import { type Output, type Scope, valueOf } from "../walk/scope.js";
import { nullabilityOf } from "../walk/value.js";

/** The columns that USING has merged into one, each under its own FROM item. */
export function sidesOf(
  parser: Parser,
  { column, value }: Output,
  scope: Scope,
  items: readonly FromItem[],
): MergedSide[] {
  if (!column?.merged || column.name === undefined) return [];
  const { name, owners, merged } = column;
  return owners.map((item, index) => {
    const path = [item.alias, name];
    const side = valueOf({ ColumnRef: { fields: path.map((sval) => ({ String: { sval } })) } }, scope);
    const isInner = side.own === "never" && side.nulledBy.every((join) => value.nulledBy.includes(join));
    return {
      item: items.indexOf(item),
      reference: spellPath(parser, path),
      nullability: nullabilityOf(side),
      isMirrored: merged === "one-sided" && (index === 0 || isInner),
    };
  });
}
