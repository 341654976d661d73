import { labelPrefix, loose } from "../../../../../runtime/naming/labels.js";
import { snakeCase } from "../../../../../runtime/naming/strategies.js";
import type { Outline, Phrase } from "../../../../model/outline.js";
import { nestingOf } from "../../../../model/properties.js";
import type { SqlEdit } from "../../../../model/sql-fix.js";
import type { PropertyModel } from "../../../../model/types.js";
import type { Columns } from "../../../columns.js";
import { spellLabel } from "../../../fixes/sql-edits.js";
import type { ResultObject } from "../objects.js";
import type { Arrangement } from "./arrange.js";
import { itemsBelow, type Level, withSingles } from "./level.js";

/** The edits, in order, that move each collection's joins into an `array(select …)`. */
export function rewrite(
  { top }: Arrangement,
  outline: Outline,
  columns: Columns,
  spell: (phrase: Phrase) => string,
): SqlEdit[] {
  const { joins, entries } = outline;
  const { fromItems, dependencies } = columns.description;
  const taken = [...fromItems.map(({ alias }) => alias), ...dependencies.itemColumns.flat().map(({ name }) => name)];
  const clause = (word: string, terms: readonly string[], separator: string): string =>
    terms.length > 0 ? ` ${word} ${terms.join(separator)}` : "";
  const conditionOf = (item: number): string => spell(joins[item]!.phrase);
  const sourceOf = (item: number): string => spell([joins[item]!.source]);
  const nameOf = (property: PropertyModel): string =>
    columns.context.names.column(property, "read") ?? snakeCase(property.name);

  /** What the labels of an object start with, in the select list of a level. */
  function prefixOf(object: ResultObject, level: Level): string {
    if (level !== top)
      return object === level.object ? "" : labelPrefix(prefixOf(object.parent!, level), nestingOf(object.property!)!);
    const labels = object.key.map((index) => columns.at(index).label);
    return (object.parent && labels.map((label) => /^.*[$.]/.exec(label)?.[0]).find(Boolean)) ?? object.prefix;
  }

  function conditionsOf({ where, children }: Level): string[] {
    const inner = children.filter(({ isInner }) => isInner);
    return [...where.map(({ phrase }) => spell(phrase)), ...inner.map((child) => `exists (select ${rowsOf(child)})`)];
  }

  function rowsOf(level: Level): string {
    const { items, required, tested } = level;
    const isTested = (item: number): boolean => [item, ...joins[item]!.items].some((one) => tested.includes(one));
    const [first, ...rest] = items.filter((item) => !tested.includes(item));
    const on = (item: number): string => (isTested(item) ? "true" : conditionOf(item));
    const joined = rest.map(
      (item) => ` ${required.includes(item) ? "" : "left "}join ${sourceOf(item)} on ${on(item)}`,
    );
    const links = items.filter(isTested).map(conditionOf).join(" and ");
    const test = tested.length > 0 ? [`exists (select from ${tested.map(sourceOf).join(", ")} where ${links})`] : [];
    const conditions = [on(first!), ...test, ...conditionsOf(level)].filter((condition) => condition !== "true");
    return `from ${sourceOf(first!)}${joined.join("")}${clause("where", conditions, " and ")}`;
  }

  function fieldsOf(level: Level): string[] {
    const fields = withSingles(level.object).flatMap((object) =>
      object.fields.map(({ property, column: { index } }) => {
        const value = spell(outline.columns[index]!.phrase);
        const label = property && prefixOf(object, level) + nameOf(property);
        return !label || /^\w+\.(\w+)$/.exec(value)?.[1] === label ? value : `${value} as ${spellLabel(label)}`;
      }),
    );
    return [...new Set(fields), ...arraysOf(level)];
  }

  function arraysOf(parent: Level): string[] {
    return parent.children.map((level) => {
      const { object } = level;
      const order = level.orderBy.map(({ phrase }) => spell(phrase));
      const query = `select ${fieldsOf(level).join(", ")} ${rowsOf(level)}${clause("order by", order, ", ")}`;
      // A column of the same name would be taken for the row.
      let row = "r";
      while (taken.includes(row) || object.fields.some(({ property }) => loose(property?.name ?? "") === row))
        row += "r";
      const label = spellLabel(prefixOf(object.parent!, parent) + nameOf(object.property!));
      return `array(${object.entities.length > 0 ? `select ${row} from (${query}) ${row}` : query}) as ${label}`;
    });
  }

  const moved = top.children.flatMap(itemsBelow);
  const nested = top.children.flatMap(({ object }) =>
    object.tree.flatMap(({ fields }) => fields.map(({ column }) => column.index)),
  );
  const stays = (index: number): boolean =>
    top.columns.includes(index) ||
    !(outline.columns[index]!.items.some((item) => moved.includes(item)) || nested.includes(index));
  // The entries that stay are not written again, so they keep their lines and comments.
  const dropped = entries.flatMap(({ span, columns }, index): SqlEdit[] =>
    columns.some(stays) ? [] : [{ start: span.start, end: entries[index + 1]?.span.start ?? span.end, text: "" }],
  );
  const { end } = entries.at(-1)!.span;
  const arrays = arraysOf(top).join(", ");
  const list =
    dropped.at(-1)?.end === end
      ? dropped.with(-1, { ...dropped.at(-1)!, text: arrays })
      : [...dropped, { start: end, end, text: `, ${arrays}` }];
  const conditions = conditionsOf(top);
  const order = top.orderBy.map(({ span, phrase, isPosition }) => spell(isPosition ? phrase : [span]));
  const movesWhere = top.where.length < outline.where.length || conditions.length > top.where.length;
  const movesOrder = top.orderBy.length < outline.orderBy.length || top.orderBy.some(({ isPosition }) => isPosition);
  return [
    ...list,
    ...joins.filter((_, item) => moved.includes(item)).map(({ span }) => ({ ...span, text: "" })),
    ...(movesWhere ? [{ ...outline.whereSpan, text: clause("where", conditions, " and ") }] : []),
    ...(movesOrder ? [{ ...outline.orderSpan, text: clause("order by", order, ", ") }] : []),
  ];
}
