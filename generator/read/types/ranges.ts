import type { ts } from "ts-morph";
import { isOptional, isSameType, withoutNullish } from "./compiler.js";
import { literalsOf } from "./scalars.js";

/** The `T` of `PgRange<T>`. It goes by shape, since the checker forgets the alias in `PgRange<T> | null`. */
export function rangeBoundOf(checker: ts.TypeChecker, union: ts.UnionType): ts.Type | undefined {
  const having = (keys: string): ts.Type | undefined =>
    union.types.find((member) => {
      const names = member.getProperties().map(({ name }) => name);
      return names.sort().join() === keys;
    });
  const [empty, filled] = [having("empty"), having("bounds,empty,lower,upper")];
  if (union.types.length !== 2 || !empty || !filled || !isOptional(filled.getProperty("empty")!)) return undefined;
  const typeAt = (owner: ts.Type, key: string): ts.Type => checker.getTypeOfSymbol(owner.getProperty(key)!);
  const valuesAt = (owner: ts.Type, key: string): string | undefined =>
    literalsOf(checker, typeAt(owner, key))?.sort().join(" ");
  const [lower, upper] = [typeAt(filled, "lower"), typeAt(filled, "upper")];
  const isRange =
    valuesAt(empty, "empty") === "true" &&
    valuesAt(filled, "bounds") === "() (] [) []" &&
    isSameType(checker, lower, upper) &&
    checker.isTypeAssignableTo(checker.getNullType(), lower);
  return isRange ? withoutNullish(checker, lower) : undefined;
}
