import type { ts } from "ts-morph";
import type { Literal } from "../../model/types.js";
import { literalsOf } from "./scalars.js";

export interface Discriminant {
  readonly name: string;
  /** For each variant. */
  readonly values: readonly (readonly Literal[])[];
}

/** The first property whose literal values tell every variant from every other. */
export function findDiscriminant(checker: ts.TypeChecker, variants: readonly ts.Type[]): Discriminant | undefined {
  for (const { name } of variants[0]!.getProperties()) {
    const values = variants.map((variant) => {
      const property = variant.getProperty(name);
      return (property && literalsOf(checker, checker.getTypeOfSymbol(property))) ?? [];
    });
    const all = values.flat();
    if (values.every(({ length }) => length > 0) && new Set(all).size === all.length) return { name, values };
  }
  return undefined;
}
