import { ts } from "ts-morph";
import { hasModifier, nameNodeOf } from "../syntax.js";
import { isLiteralMember } from "./literal-members.js";

/** The kinds of declaration that annotations go on, as messages name them. */
export const PLACES = {
  property: "a property",
  type: "an interface, a type alias or a class",
  enum: "an enum",
  factory: "a static method",
  statement: "a DAO's method",
  method: "a method of a DAO class",
} as const;

export type Place = keyof typeof PLACES;

export function placesOf(node: ts.Node): Place[] {
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isClassLike(node)) return ["type"];
  if (ts.isEnumDeclaration(node)) return ["enum"];
  if (isLiteralMember(node)) return ["property"];
  if (ts.isParameter(node))
    return ts.isConstructorDeclaration(node.parent) || isStaticMethod(node.parent) ? ["property"] : [];
  if (isStaticMethod(node)) return ["factory"];
  if (hasModifier(node, ts.ModifierFlags.Static) || ts.isObjectLiteralExpression(node.parent)) return [];
  if (ts.isAccessor(node)) return ["property"];
  const name = nameNodeOf(node);
  const isCallable = name !== undefined && !ts.isPrivateIdentifier(name);
  if (ts.isPropertySignature(node) || ts.isPropertyDeclaration(node))
    return isCallable ? ["property", "statement"] : ["property"];
  if (ts.isMethodSignature(node)) return ["statement"];
  return ts.isMethodDeclaration(node) && isCallable ? ["statement", "method"] : [];
}

function isStaticMethod(node: ts.Node): boolean {
  return ts.isMethodDeclaration(node) && hasModifier(node, ts.ModifierFlags.Static);
}
