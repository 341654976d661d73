import { ts } from "ts-morph";
import type { Location } from "../../model/location.js";

/** An expression in code, or one that was parsed out of a comment and so belongs to no file's tree. */
export interface Expression {
  readonly node: ts.Expression;
  /** Where its names are looked up; the expression stands in this node's file. */
  readonly scope: ts.Node;
  /** What to add to the node's positions to get offsets in that file. */
  readonly shift: number;
}

export function inCode(node: ts.Expression): Expression {
  return { node, scope: node, shift: 0 };
}

export function locate({ scope, shift, node: whole }: Expression, node: ts.Node = whole): Location {
  return { file: scope.getSourceFile().fileName, start: node.getStart() + shift, end: node.end + shift };
}

/** Without the parentheses and assertions that leave its value as it is. */
export function unwrap(node: ts.Expression): ts.Expression {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node);
  return isWrapper ? unwrap(node.expression) : node;
}
