import { ts } from "ts-morph";
import { isLibFile } from "../project/paths.js";

const NULLISH = ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void;

export function isAnything(type: ts.Type): boolean {
  return (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
}

/** What the checker gives for a type that it cannot work out. It acts as `any`. */
export function isErrorType(checker: ts.TypeChecker, type: ts.Type): boolean {
  return (type.flags & ts.TypeFlags.Any) !== 0 && type !== checker.getAnyType();
}

export function membersOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

export function partsOf(type: ts.Type): readonly ts.Type[] {
  return type.isIntersection() ? type.types : [type];
}

export function withoutNullish(checker: ts.TypeChecker, type: ts.Type): ts.Type {
  return type.isUnion() && type.types.some(({ flags }) => flags & NULLISH) ? checker.getNonNullableType(type) : type;
}

export function hasObjectFlags(type: ts.Type, flags: ts.ObjectFlags): boolean {
  return (type.flags & ts.TypeFlags.Object) !== 0 && ((type as ts.ObjectType).objectFlags & flags) !== 0;
}

/** The generic class or interface that the type is an instance of, or else the type itself. */
export function genericOf(type: ts.Type): ts.Type {
  return hasObjectFlags(type, ts.ObjectFlags.Reference) ? (type as ts.TypeReference).target : type;
}

export function typeArgumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (!hasObjectFlags(type, ts.ObjectFlags.Reference)) return [];
  const reference = type as ts.TypeReference;
  return checker.getTypeArguments(reference).slice(0, reference.target.typeParameters?.length ?? 0);
}

/** Identity, except that an alias of `Range<Date>` is a type object of its own. */
export function isSameType(checker: ts.TypeChecker, a: ts.Type, b: ts.Type): boolean {
  if (a === b) return true;
  if (genericOf(a) !== genericOf(b)) return false;
  const others = typeArgumentsOf(checker, b);
  return typeArgumentsOf(checker, a).every((argument, index) => isSameType(checker, argument, others[index]!));
}

/** The name of a symbol that TypeScript's own libraries declare. */
export function libName(symbol: ts.Symbol | undefined): string | undefined {
  return symbol?.declarations?.some((node) => isLibFile(node.getSourceFile().fileName)) ? symbol.name : undefined;
}

/** The `T` of `Pick<T, K>`, `Partial<T>` and their kind. The public API loses it once the result has an alias. */
export function mappedSourceOf(type: ts.Type): ts.Type | undefined {
  if (!hasObjectFlags(type, ts.ObjectFlags.Mapped)) return undefined;
  // The checker fills the field in while it resolves the members.
  type.getProperties();
  const source = (type as { modifiersType?: ts.Type }).modifiersType;
  return source && !isAnything(source) ? source : undefined;
}

export function isFunctionType(checker: ts.TypeChecker, type: ts.Type): boolean {
  const core = withoutNullish(checker, type);
  return (
    core.getCallSignatures().length > 0 ||
    core.getConstructSignatures().length > 0 ||
    libName(core.symbol) === "Function"
  );
}

export function isOptional(symbol: ts.Symbol): boolean {
  return (symbol.flags & ts.SymbolFlags.Optional) !== 0;
}

/** Such as a brand or `Symbol.iterator`. */
export function hasSymbolKey(property: ts.Symbol): boolean {
  return (property.escapedName as string).startsWith("__@");
}

export function isClassType(type: ts.Type): boolean {
  return hasObjectFlags(genericOf(type), ts.ObjectFlags.Class);
}

/** What a method of the type returns. */
export function resultOf(checker: ts.TypeChecker, type: ts.Type, method: string): ts.Type | undefined {
  const symbol = type.getProperty(method);
  return symbol && checker.getTypeOfSymbol(symbol).getCallSignatures()[0]?.getReturnType();
}
