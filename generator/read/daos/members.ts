import { ts } from "ts-morph";
import { STATEMENTS, type AnnotationName, type Annotations } from "../annotations/vocabulary.js";
import type { Scope } from "../scope.js";
import { hasSymbolKey } from "../types/compiler.js";
import { inDeclarationOrder } from "../types/lineage.js";

/** A member of a type that may be a DAO. */
export interface Member {
  readonly symbol: ts.Symbol;
  /** Its own declarations, then those that it overrides and takes annotations from. */
  readonly declarations: readonly ts.Declaration[];
  readonly annotations: Annotations;
  /** Also if its statement annotation was refused. */
  readonly isStatement: boolean;
}

function isStatementName(name: AnnotationName): boolean {
  return STATEMENTS.some((statement) => statement === name);
}

export function hasStatement({ annotations }: Scope, declarations: readonly ts.Node[]): boolean {
  const present = annotations.on(declarations);
  return STATEMENTS.some((name) => present[name]) || annotations.refusedOn(declarations).some(isStatementName);
}

export function membersOfDao(scope: Scope, type: ts.Type): Member[] {
  return inDeclarationOrder(scope.checker, type)
    .filter((symbol) => symbol.declarations?.length && !hasSymbolKey(symbol))
    .map((symbol) => {
      const declarations = withoutOverriddenStatement(scope, scope.annotations.withOverridden(symbol));
      return {
        symbol,
        declarations,
        annotations: scope.annotations.on(declarations),
        isStatement: hasStatement(scope, declarations),
      };
    });
}

/** An override with code of its own and no SQL is meant to run, so the statement that it overrides is dropped. */
function withoutOverriddenStatement(scope: Scope, declarations: readonly ts.Declaration[]): readonly ts.Declaration[] {
  const statement = declarations.findIndex((node) => hasStatement(scope, [node]));
  const nearer = declarations.slice(0, Math.max(statement, 0));
  return nearer.some((node) => hasCode(node) && node.parent !== declarations[statement]!.parent)
    ? nearer
    : declarations;
}

function hasCode(node: ts.Node): boolean {
  if (ts.isPropertyDeclaration(node)) return node.initializer !== undefined;
  return (ts.isMethodDeclaration(node) || ts.isAccessor(node)) && node.body !== undefined;
}
