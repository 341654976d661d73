import type { PgType } from "./pg-type.js";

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
