import { ts } from "ts-morph";
import { isAnything, isOptional, membersOf, typeArgumentsOf } from "../types/compiler.js";
import { scalarModel } from "../types/scalars.js";

const MOST_LEVELS = 6;

/**
 * Assignability, for a type that was inferred while generated mappers were hidden: what `row.getRow(mapper)` gave is
 * `unknown` there, and fits anything.
 */
export function fitsLoosely(checker: ts.TypeChecker, source: ts.Type, target: ts.Type, level = 0): boolean {
  if (isAnything(source) || level > MOST_LEVELS || checker.isTypeAssignableTo(source, target)) return true;
  const fits = (inner: ts.Type, wanted: ts.Type): boolean => fitsLoosely(checker, inner, wanted, level + 1);
  if (source.isUnion()) return source.types.every((member) => fits(member, target));
  if (scalarModel(checker, source)?.kind === "unknown") return true;
  if (!(source.flags & ts.TypeFlags.Object)) return false;
  return membersOf(target).some((wanted) => {
    if (!(wanted.flags & ts.TypeFlags.StructuredType)) return false;
    const [given, needed] = [typeArgumentsOf(checker, source), typeArgumentsOf(checker, wanted)];
    if (given.length > 0 && given.length === needed.length)
      return given.every((argument, index) => fits(argument, needed[index]!));
    return wanted.getProperties().every((property) => {
      const own = source.getProperty(property.name);
      return own ? fits(checker.getTypeOfSymbol(own), checker.getTypeOfSymbol(property)) : isOptional(property);
    });
  });
}
