import { ts } from "ts-morph";
import type { PropertyWrite } from "../../model/types.js";
import type { Scope } from "../scope.js";
import { containerOf, contains, hasModifier, isHidden } from "../syntax.js";
import { plainSlots, type Slot } from "./slot.js";

/** A class's properties as they are without its constructor's parameters. `#private` fields are among them. */
export function fieldSlots(scope: Scope, type: ts.Type): Slot[] {
  return plainSlots(scope, type).map((slot) => {
    const [nearest] = slot.declarations;
    if (!nearest) return slot;
    const own = slot.declarations.filter((node) => containerOf(node) === containerOf(nearest));
    const hasDefault = slot.declarations.some((node) => getsInitialValue(node, slot.name));
    const reader = own.find((node) => !ts.isSetAccessor(node));
    const writer = own.find((node) => !ts.isGetAccessor(node));
    return {
      ...slot,
      hasDefault,
      omissible: slot.omissible || hasDefault || !writer,
      read: !reader || isPrivateName(slot) ? "none" : isHidden(reader) ? "hidden" : "public",
      write: !writer || isPrivateName(slot) ? { kind: "none" } : assignment(writer),
    };
  });
}

export function isPrivateName(slot: Slot): boolean {
  const name = slot.declarations[0] && ts.getNameOfDeclaration(slot.declarations[0]);
  return name !== undefined && ts.isPrivateIdentifier(name);
}

/** The members of its class whose code assigns the field. */
export function assignersOf(field: Slot): ts.ClassElement[] {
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
