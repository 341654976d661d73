import { ts } from "ts-morph";
import type { Literal, TypeModel } from "../../model/types.js";
import { isAnything, libName, membersOf, partsOf } from "./compiler.js";

const PRIMITIVES = [
  ["string", ts.TypeFlags.StringLike, ts.TypeFlags.String],
  ["number", ts.TypeFlags.NumberLike, ts.TypeFlags.Number],
  ["bigint", ts.TypeFlags.BigIntLike, ts.TypeFlags.BigInt],
] as const;

/** The value of a literal type or an enum member, branded or not. */
export function literalOf(checker: ts.TypeChecker, type: ts.Type): Literal | undefined {
  for (const part of partsOf(type)) {
    if (part.isStringLiteral() || part.isNumberLiteral()) return part.value;
    if (part.flags & ts.TypeFlags.BooleanLiteral) return checker.isTypeAssignableTo(part, checker.getTrueType());
  }
  return undefined;
}

/** The values of a type that has only literals. */
export function literalsOf(checker: ts.TypeChecker, type: ts.Type): Literal[] | undefined {
  const values = membersOf(type).map((member) => literalOf(checker, member));
  return values.every((value) => value !== undefined) ? [...new Set(values)] : undefined;
}

export function literalsModel(values: readonly Literal[], branded: boolean): TypeModel {
  const isBoolean = values.length === 2 && values.every((value) => typeof value === "boolean");
  return isBoolean ? { kind: "boolean", branded } : { kind: "literals", values };
}

/** The model of a type that is one value with no parts, and not a union of different kinds. */
export function scalarModel(checker: ts.TypeChecker, type: ts.Type): TypeModel | undefined {
  if (isAnything(type) || type.flags & ts.TypeFlags.NonPrimitive) return { kind: "unknown" };
  if (type.flags & ts.TypeFlags.VoidLike) return { kind: "void" };
  if (type.flags & (ts.TypeFlags.Never | ts.TypeFlags.Null)) return { kind: "literals", values: [] };
  const members = membersOf(type);
  const values = literalsOf(checker, type);
  if (values) return literalsModel(values, members[0]!.isIntersection());
  for (const [kind, family, plain] of PRIMITIVES) {
    if (!members.every((member) => partsOf(member).some(({ flags }) => flags & family))) continue;
    // `string & {}` only keeps an editor's suggestions alive; it takes any string.
    const isPlain = (part: ts.Type): boolean => (part.flags & plain) !== 0 || isEmptyObject(checker, part);
    return { kind, branded: !members.some((member) => partsOf(member).every(isPlain)) };
  }
  return builtInModel(type) ?? (isEmptyObject(checker, type) ? { kind: "unknown" } : undefined);
}

function builtInModel(type: ts.Type): TypeModel | undefined {
  const names = partsOf(type).map(({ symbol }) => libName(symbol));
  if (names.includes("Date")) return { kind: "date" };
  if (names.includes("Buffer")) return { kind: "bytes", isBuffer: true };
  if (names.includes("Uint8Array")) return { kind: "bytes", isBuffer: false };
  if (names.includes("Float32Array")) return { kind: "floats", hasBrand: type.isIntersection() };
  return names[0] === "Object" ? { kind: "unknown" } : undefined;
}

function isEmptyObject(checker: ts.TypeChecker, type: ts.Type): boolean {
  return (
    (type.flags & ts.TypeFlags.Object) !== 0 &&
    ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Anonymous) !== 0 &&
    type.getProperties().length + type.getCallSignatures().length + type.getConstructSignatures().length === 0 &&
    checker.getIndexInfosOfType(type).length === 0
  );
}
