import type { PgType } from "./description.js";

/** How to add columns by which keys can be compared, where equal values can be spelled differently. */
export interface Comparisons {
  /** The text around the added select-list entries. It has the witnesses of merged columns. */
  readonly before: string;
  readonly after: string;
  /** By result column: SQL whose values are spelled alike exactly when the column's are equal. */
  readonly expressions: Readonly<Record<number, string>>;
}

declare module "./description.js" {
  interface Witnessed {
    readonly comparisons?: Comparisons | undefined;
    /** The result columns that refer to a key under a nondeterministic collation, which no expression can stand for. */
    readonly looselyCollated?: readonly number[];
  }
}

/** The select-list entries for these expressions, each with a comma in front. */
export function comparisonEntries(expressions: readonly string[]): string {
  return expressions.map((expression, index) => `, ${expression} as "${comparisonLabel(index)}"`).join("");
}

export function comparisonLabel(position: number): string {
  return `key ${position + 1}`;
}

/** Also a domain over it, or an array of it. */
export function isCitext(type: PgType): boolean {
  return type.kind === "array" ? isCitext(type.element) : type.kind === "scalar" && type.name === "citext";
}
