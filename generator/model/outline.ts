// The parts of a plain SELECT over a chain of joins, from which a check can put a rewritten statement together.
import type { Span } from "./location.js";

/** SQL as new text and as spans of the statement's own. */
export type Phrase = readonly (string | Span)[];

export interface Expression {
  readonly phrase: Phrase;
  /** The FROM items that it may read. */
  readonly items: readonly number[];
}

/** A FROM item, with the condition that joins it to those before it. */
export interface Join extends Expression {
  /** From the end of the item before it. */
  readonly span: Span;
  /** The item with its alias: `comment c`. */
  readonly source: Span;
  readonly isOuter: boolean;
}

export interface SortTerm extends Expression {
  readonly span: Span;
  readonly isPosition: boolean;
}

export interface Outline {
  readonly tokens: readonly Span[];
  /** The select list, with the result columns that each entry gives. */
  readonly entries: readonly { readonly span: Span; readonly columns: readonly number[] }[];
  /** One for each result column, without its label. */
  readonly columns: readonly Expression[];
  /** One for each FROM item. */
  readonly joins: readonly Join[];
  /** The terms of its AND. */
  readonly where: readonly Expression[];
  readonly whereSpan: Span;
  /** Each phrase spells out what a label or a position stands for. */
  readonly orderBy: readonly SortTerm[];
  readonly orderSpan: Span;
}
