import { ts } from "ts-morph";
import { STATEMENTS, type AnnotationName, type Annotations } from "../annotations/vocabulary.js";
import type { Lookups } from "../lookups.js";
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

export function hasStatement({ annotations }: Lookups, declarations: readonly ts.Node[]): boolean {
  const present = annotations.on(declarations);
  return STATEMENTS.some((name) => present[name]) || annotations.refusedOn(declarations).some(isStatementName);
}

export function membersOfDao(lookups: Lookups, type: ts.Type): Member[] {
  return inDeclarationOrder(lookups.checker, type)
    .filter((symbol) => symbol.declarations?.length && !hasSymbolKey(symbol))
    .map((symbol) => {
      const declarations = withoutOverriddenStatement(lookups, lookups.annotations.withOverridden(symbol));
      return {
        symbol,
        declarations,
        annotations: lookups.annotations.on(declarations),
        isStatement: hasStatement(lookups, declarations),
      };
    });
}

/** An override with code of its own and no SQL is meant to run, so the statement that it overrides is dropped. */
function withoutOverriddenStatement(
  lookups: Lookups,
  declarations: readonly ts.Declaration[],
): readonly ts.Declaration[] {
  const statement = declarations.findIndex((node) => hasStatement(lookups, [node]));
  const nearer = declarations.slice(0, Math.max(statement, 0));
  return nearer.some((node) => hasCode(node) && node.parent !== declarations[statement]!.parent)
    ? nearer
    : declarations;
}

function hasCode(node: ts.Node): boolean {
  if (ts.isPropertyDeclaration(node)) return node.initializer !== undefined;
  return (ts.isMethodDeclaration(node) || ts.isAccessor(node)) && node.body !== undefined;
}
