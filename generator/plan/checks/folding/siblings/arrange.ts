import { Closure } from "../../../../model/closure.js";
import { present, same } from "../../../../model/dependencies.js";
import type { Expression, Outline } from "../../../../model/outline.js";
import type { Columns } from "../../../columns.js";
import type { ResultObject } from "../objects.js";
import { itemsBelow, type Level, termsBelow, withSingles } from "./level.js";

export interface Arrangement {
  readonly top: Level;
  /** No parent's place in the order depends on its children. */
  readonly keepsOrder: boolean;
  /** Constraints show that no object has several rows, which only a fold would merge. */
  readonly isProven: boolean;
}

/** Shares a statement's joins, conditions and order out among its collections, unless that could change the objects. */
export function arrange(root: ResultObject, outline: Outline, columns: Columns): Arrangement | undefined {
  const { dependencies } = columns.description;
  const { joins } = outline;
  const isSelected = ({ fields }: ResultObject): boolean =>
    fields.every(({ column }) => column.index in outline.columns);
  // The prefixed labels that @NotNull names would be gone.
  const namesPrefix = columns.statement.notNull.some(({ value }) => /[$.]/.test(value));
  if (namesPrefix || !root.tree.every((object) => canNest(object) && isSelected(object))) return undefined;
  const read = (indexes: readonly number[]): number[] =>
    indexes.flatMap((index) => outline.columns[index]?.items ?? columns.at(index).items);
  const reach = (items: readonly number[]): number[] => {
    const found = new Set(items);
    for (const item of found) for (const other of joins[item]!.items) found.add(other);
    return [...found].sort((a, b) => a - b);
  };
  const always = new Closure(dependencies, [], { proven: true });
  const isThere = (item: number, closure = always): boolean => closure.hasValue(dependencies.items[item]!);
  const levels: Level[] = [];
  const owners = new Map<number, Level>();
  const sees = (level: Level | undefined, item: number): boolean =>
    level !== undefined && (owners.get(item) === level || sees(level.parent, item));

  const add = (object: ResultObject, parent?: Level): boolean => {
    const objects = withSingles(object);
    const used = objects.flatMap(({ fields, key }) => [...fields.map(({ column }) => column.index), ...key]);
    const items = reach([...(parent ? [] : [0]), ...read(used)]).filter((item) => !sees(parent, item));
    const facts = object.presence.slice(0, 1).map((index) => present(object.variableAt(index)));
    const matched = new Closure(dependencies, facts, { proven: true });
    const required = items.filter((item) => isThere(item, matched));
    const isInner = items.some((item) => isThere(item));
    const level: Level = {
      object,
      parent,
      columns: used,
      items,
      required,
      isInner,
      children: [],
      tested: [],
      where: [],
      orderBy: [],
    };
    if (items.some((item) => owners.has(item)) || required[0] === undefined || required[0] !== items[0]) return false;
    if (parent && isInner && !(parent.isInner && required.every((item) => isThere(item)))) return false;
    // The fold drops an element whose key is NULL.
    if (object.presence.some((index) => columns.at(index).nullability.own === "can-be")) return false;
    for (const item of items) owners.set(item, level);
    levels.push(level);
    parent?.children.push(level);
    const collections = objects.flatMap(({ children }) => children.filter(({ kind }) => kind === "many"));
    return collections.every((child) => add(child, level));
  };
  if (!add(root)) return undefined;
  const top = levels[0]!;
  for (const [item, join] of joins.entries()) {
    if (owners.has(item)) continue;
    owners.set(item, top);
    top.items.push(item);
    if (!join.items.every((other) => sees(top, other))) return undefined;
  }

  const levelOf = ({ items }: Expression): Level | undefined =>
    levels.find((level) => items.every((item) => sees(level, item)));
  for (const term of outline.where) {
    const level = levelOf(term);
    if (!level?.isInner) return undefined;
    level.where.push(term);
  }
  for (const term of outline.orderBy) {
    const level = levelOf(term);
    if (!level) return undefined;
    level.orderBy.push(term);
  }

  // Without a fold, each row is an element.
  let isProven = true;
  for (const level of levels) {
    const { object, items, required, where, orderBy, children } = level;
    const determines = object.determiner();
    const repeating = items.filter((item) => !determines(...dependencies.itemRows[item]!));
    const isSet = level !== top && object.entities.length === 0 && object.property!.use.type.kind === "set";
    const proves = object.determiner([], { proven: true });
    isProven &&= isSet || items.every((item) => repeating.includes(item) || proves(...dependencies.itemRows[item]!));
    if (repeating.length === 0 || (isSet && items.length === required.length)) continue;
    const others = [...items.filter((item) => !required.includes(item)), ...children.flatMap(itemsBelow)];
    const terms = [...where, ...orderBy, ...others.map((item) => joins[item]!), ...children.flatMap(termsBelow)];
    const needed = [...read(level.columns), ...terms.flatMap((term) => term.items)];
    if (level === top || repeating.some((item) => needed.includes(item) || !required.includes(item))) return undefined;
    level.tested.push(...repeating);
  }

  const keepsOrder = levels.every(({ object, children }) => {
    const below = children.flatMap(termsBelow);
    const first = outline.orderBy.findIndex((term) => below.includes(term));
    const given = [...(object.parent?.identity ?? []), ...dependencies.orderBy.slice(0, first).map(same)];
    const key = object.key.map((index) => object.variableAt(index));
    return first < 0 || new Closure(dependencies, [...given, ...key.map(present)], { proven: true }).determines(...key);
  });
  return { top, keepsOrder, isProven };
}

/** Unions and trees need the fold, and an array would make a to-one child without a key look present. */
function canNest({ entities, kind, key, children }: ResultObject): boolean {
  const isTree = entities.some(({ fields }) => fields.some(({ source }) => "isSubtree" in source));
  return entities.length < 2 && !isTree && (kind !== "one" || key.length > 0 || children.length === 0);
}
