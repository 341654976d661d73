import { ts } from "ts-morph";
import { nameNodeOf } from "../syntax.js";
import { isLiteralMember } from "./literal-members.js";

export interface Comment {
  readonly start: number;
  readonly text: string;
  /** The declaration that it stands before. */
  readonly target: ts.Node | undefined;
}

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;

/**
 * Finds the comments that hold an `@`, and the decorators. Comments are looked for in the gaps between nodes, where
 * there is nothing else but punctuation and keywords, so that no string is taken for one.
 */
export function findMarks(file: ts.SourceFile): (Comment | ts.Decorator)[] {
  const marks: (Comment | ts.Decorator)[] = [];
  let nextSign = file.text.indexOf("@");
  const hasSign = (start: number, end: number): boolean => {
    if (nextSign >= 0 && nextSign < start) nextSign = file.text.indexOf("@", start);
    return nextSign >= 0 && nextSign < end;
  };
  const scanGap = (start: number, end: number, owner: ts.Node): void => {
    if (!hasSign(start, end)) return;
    for (const { 0: text, index } of file.text.slice(start, end).matchAll(COMMENT)) {
      if (text.includes("@")) marks.push({ start: start + index, text, target: targetOf(owner, start + index) });
    }
  };
  const visit = (node: ts.Node): void => {
    if (!hasSign(node.pos, node.end)) return;
    let position = node.pos;
    ts.forEachChild(node, (child) => {
      scanGap(position, child.pos, node);
      visit(child);
      position = child.end;
    });
    scanGap(position, ts.isToken(node) ? node.getStart(file) : node.end, node);
    if (ts.isDecorator(node)) marks.push(node);
  };
  visit(file);
  return marks;
}

/** A comment belongs to a declaration if it stands anywhere before its name: among decorators and modifiers too. */
function targetOf(owner: ts.Node, position: number): ts.Node | undefined {
  const declaration = ts.findAncestor(owner, isDeclaration);
  if (!declaration) return undefined;
  const anchor =
    nameNodeOf(declaration)?.getStart() ??
    (ts.isClassLike(declaration) ? declaration.members.pos : declaration.getStart());
  return position < anchor ? declaration : undefined;
}

function isDeclaration(node: ts.Node): boolean {
  return (
    (ts.isClassElement(node) && !ts.isSemicolonClassElement(node)) ||
    (ts.isTypeElement(node) && nameNodeOf(node) !== undefined) ||
    isLiteralMember(node) ||
    ts.isParameter(node) ||
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isVariableStatement(node)
  );
}
