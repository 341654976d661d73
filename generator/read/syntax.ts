import { ts } from "ts-morph";
import type { Location } from "../model/location.js";

export function locationOf(node: ts.Node): Location {
  const file = node.getSourceFile();
  return { file: file.fileName, start: node.getStart(file), end: node.end };
}

export function nameNodeOf(node: ts.Node): ts.Node | undefined {
  return (node as ts.NamedDeclaration).name;
}

export function nameLocationOf(node: ts.Node): Location {
  return locationOf(nameNodeOf(node) ?? node.getFirstToken() ?? node);
}

export function hasModifier(node: ts.Node, flags: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node as ts.Declaration) & flags) !== 0;
}

/** The class, interface or type literal that a member or a constructor's parameter is declared in. */
export function containerOf(member: ts.Node): ts.Node {
  return ts.isParameter(member) ? member.parent.parent : member.parent;
}

/** The alias that a type node is the whole or a union or intersection member of. */
export function enclosingAlias(node: ts.Node): ts.TypeAliasDeclaration | undefined {
  const { parent } = node;
  if (ts.isTypeAliasDeclaration(parent)) return parent;
  const isPart = ts.isParenthesizedTypeNode(parent) || ts.isIntersectionTypeNode(parent) || ts.isUnionTypeNode(parent);
  return isPart ? enclosingAlias(parent) : undefined;
}

/** How messages name a declaration: `Movie` or `Movie.name`. */
export function describe(node: ts.Node): string {
  if (ts.isVariableStatement(node)) return describe(node.declarationList.declarations[0]!);
  const name = ts.isConstructorDeclaration(node) ? "constructor" : nameNodeOf(node)?.getText();
  if (name === undefined) {
    const alias = enclosingAlias(node);
    return alias ? describe(alias) : "an unnamed type";
  }
  if (!ts.isClassElement(node) && !ts.isTypeElement(node) && !ts.isParameter(node)) return name;
  const container = containerOf(node);
  const owner = nameNodeOf(container) ?? (container.parent && enclosingAlias(container)?.name);
  return owner ? `${owner.getText()}.${name}` : name;
}

/** Whether the node, or one inside it, passes the test. */
export function contains(node: ts.Node, test: (node: ts.Node) => boolean): boolean {
  return test(node) || ts.forEachChild(node, (child) => contains(child, test)) === true;
}

export function isThirdParty(file: ts.SourceFile): boolean {
  return file.fileName.includes("/node_modules/");
}

export function isHidden(declaration: ts.Node): boolean {
  return hasModifier(declaration, ts.ModifierFlags.NonPublicAccessibilityModifier);
}
