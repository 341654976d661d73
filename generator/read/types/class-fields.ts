import { ts } from "ts-morph";
import type { PropertyWrite } from "../../model/types.js";
import type { Lookups } from "../lookups.js";
import { containerOf, contains, hasModifier, isHidden } from "../syntax.js";
import { plainProperties, type RawProperty } from "./raw-property.js";

/** A class's properties as they are without its constructor's parameters. `#private` fields are among them. */
export function fieldProperties(lookups: Lookups, type: ts.Type): RawProperty[] {
  return plainProperties(lookups, type).map((raw) => {
    const [nearest] = raw.declarations;
    if (!nearest) return raw;
    const own = raw.declarations.filter((node) => containerOf(node) === containerOf(nearest));
    const hasDefault = raw.declarations.some((node) => getsInitialValue(node, raw.name));
    const reader = own.find((node) => !ts.isSetAccessor(node));
    const writer = own.find((node) => !ts.isGetAccessor(node));
    return {
      ...raw,
      hasDefault,
      omissible: raw.omissible || hasDefault || !writer,
      read: !reader || isPrivateName(raw) ? "none" : isHidden(reader) ? "hidden" : "public",
      write: !writer || isPrivateName(raw) ? { kind: "none" } : assignment(writer),
    };
  });
}

export function isPrivateName(raw: RawProperty): boolean {
  const name = raw.declarations[0] && ts.getNameOfDeclaration(raw.declarations[0]);
  return name !== undefined && ts.isPrivateIdentifier(name);
}

/** The members of its class whose code assigns the field. */
export function assignersOf(field: RawProperty): ts.ClassElement[] {
  const { members } = containerOf(field.declarations[0]!) as ts.ClassLikeDeclaration;
  return members.filter((member) => contains(member, (node) => assigns(node, field.name)));
}

function assignment(writer: ts.Declaration): PropertyWrite {
  if (isHidden(writer)) return { kind: "assign", access: "hidden" };
  return { kind: "assign", access: hasModifier(writer, ts.ModifierFlags.Readonly) ? "readonly" : "public" };
}

/** By an initializer, or by a statement of the constructor that does the same. */
function getsInitialValue(declaration: ts.Declaration, name: string): boolean {
  if (!ts.isPropertyDeclaration(declaration)) return false;
  if (declaration.initializer) return true;
  return declaration.parent.members
    .filter(ts.isConstructorDeclaration)
    .some(({ body }) =>
      body?.statements.some((node) => ts.isExpressionStatement(node) && assigns(node.expression, name)),
    );
}

function assigns(node: ts.Node, name: string): boolean {
  if (!ts.isBinaryExpression(node) || !ts.isPropertyAccessExpression(node.left) || node.left.name.text !== name)
    return false;
  return (
    node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment && node.operatorToken.kind <= ts.SyntaxKind.LastAssignment
  );
}
