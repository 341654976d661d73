import type { Span } from "./location.js";

/** One `:name` or `:a.b.c` in a statement. */
export interface ParameterUse {
  readonly path: readonly string[];
  /** From the colon on. */
  readonly span: Span;
}

/** As messages and remedies spell it. */
export function written(use: ParameterUse): string {
  return `:${use.path.join(".")}`;
}

export function replacing(old: string, mended: string): string {
  return `Write ${mended} in place of ${old}.`.replace(/\s*\n\s*/g, " ");
}

/** Each cast is as SQL has it: `:id::integer`. */
export function castRemedy(casts: readonly string[]): string {
  const fractions = casts.some((cast) => /^[^:]*:[^:]+::integer/.test(cast))
    ? " Fractions need numeric for integer."
    : "";
  return `Cast ${casts.length > 1 ? "them" : "it"}: ${casts.join(", ")}.${fractions}`;
}
