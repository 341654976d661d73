import type { Expression, SortTerm } from "../../../../model/outline.js";
import type { ResultObject } from "../objects.js";

/** The outermost SELECT, or the subquery that a collection becomes. */
export interface Level {
  readonly object: ResultObject;
  readonly parent: Level | undefined;
  readonly children: Level[];
  /** The result columns of the object and of its to-one children. */
  readonly columns: readonly number[];
  /** Its FROM items, in order. */
  readonly items: number[];
  /** Those without which there is no element. */
  readonly required: number[];
  /** Link tables that could repeat an element, and so are only tested with EXISTS. */
  readonly tested: number[];
  readonly where: Expression[];
  readonly orderBy: SortTerm[];
  /** The statement drops a parent that has no element. */
  readonly isInner: boolean;
}

/** An object with its to-one children, at any depth. */
export function withSingles(object: ResultObject): ResultObject[] {
  return [object, ...object.children.filter(({ kind }) => kind === "one").flatMap(withSingles)];
}

export function itemsBelow({ items, children }: Level): number[] {
  return [...items, ...children.flatMap(itemsBelow)];
}

export function termsBelow({ where, orderBy, children }: Level): Expression[] {
  return [...where, ...orderBy, ...children.flatMap(termsBelow)];
}
