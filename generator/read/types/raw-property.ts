import { ts } from "ts-morph";
import type { PropertyModel } from "../../model/types.js";
import type { Lookups } from "../lookups.js";
import { hasSymbolKey, isFunctionType, isOptional } from "./compiler.js";
import { inDeclarationOrder } from "./lineage.js";

/** A property before its type and its annotations are read. */
export interface RawProperty extends Pick<PropertyModel, "name" | "omissible" | "hasDefault" | "read" | "write"> {
  readonly type: ts.Type;
  readonly optional: boolean;
  /** Where its annotations may be, the one that wins first. */
  readonly declarations: readonly ts.Declaration[];
}

export function isMethod(checker: ts.TypeChecker, member: ts.Symbol): boolean {
  return (member.flags & ts.SymbolFlags.Method) !== 0 || isFunctionType(checker, checker.getTypeOfSymbol(member));
}

/** `note?: never` keeps another variant's property out of this one. */
function isForbidden(checker: ts.TypeChecker, member: ts.Symbol): boolean {
  return (
    isOptional(member) && (checker.getTypeOfSymbol(member).flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Never)) !== 0
  );
}

/** The type's properties as an object literal would have them, without methods. */
export function plainProperties({ checker, annotations }: Lookups, type: ts.Type): RawProperty[] {
  return inDeclarationOrder(checker, type)
    .filter((property) => !hasSymbolKey(property) && !isMethod(checker, property) && !isForbidden(checker, property))
    .map((property) => ({
      name: property.name,
      type: checker.getTypeOfSymbol(property),
      optional: isOptional(property),
      declarations: annotations.withOverridden(property),
      omissible: isOptional(property),
      hasDefault: false,
      read: "public",
      write: { kind: "assign", access: "public" },
    }));
}
