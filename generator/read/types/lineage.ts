import { ts } from "ts-morph";
import { nameOfSymbol, targetOf } from "../names/symbols.js";
import { enclosingAlias } from "../syntax.js";
import { genericOf, libName, mappedSourceOf } from "./compiler.js";

/** The declarations whose annotations are the type's own: its alias, and its class, interface or literal. */
export function declarationsOf(checker: ts.TypeChecker, type: ts.Type): ts.Declaration[] {
  const declared = (type.symbol?.declarations ?? []).flatMap((node): ts.Declaration[] => {
    const alias = ts.isTypeLiteralNode(node) || ts.isMappedTypeNode(node) ? enclosingAlias(node) : undefined;
    return alias ? [node, alias] : [node];
  });
  return [...new Set([...aliasesOf(checker, type), ...declared])];
}

/** The types that a type takes properties from: its bases, the parts of an intersection, a mapped type's source. */
export function parentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const source = mappedSourceOf(type);
  const structural = source ? [source] : type.isIntersection() ? type.types : (genericOf(type).getBaseTypes() ?? []);
  return [...aliasedParts(checker, type), ...structural];
}

/** The declarations of the type and of all that it takes properties from. */
export function ancestralDeclarationsOf(checker: ts.TypeChecker, type: ts.Type): ts.Declaration[] {
  return lineageOf(checker, type).flatMap((ancestor) => declarationsOf(checker, ancestor));
}

/** The type and all that it takes properties from, nearest first. */
export function lineageOf(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const lineage = new Set([type]);
  for (const ancestor of lineage) for (const parent of parentsOf(checker, ancestor)) lineage.add(parent);
  return [...lineage];
}

/** The checker flattens `type B = A & Z`, and forgets that `A` was an alias, so this goes by the syntax. */
function aliasedParts(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  return aliasesOf(checker, type)
    .flatMap((alias) => (ts.isIntersectionTypeNode(alias.type) ? alias.type.types : []))
    .map((part) => checker.getTypeFromTypeNode(part))
    .filter((part) => part.isIntersection() && part !== type);
}

/** The type's alias, and those that it is written in terms of: `B`, then `A`, for `type B = A<Movie>`. */
function aliasesOf(checker: ts.TypeChecker, type: ts.Type): ts.TypeAliasDeclaration[] {
  const aliases = new Set(type.aliasSymbol?.declarations?.filter(ts.isTypeAliasDeclaration));
  for (const alias of aliases) {
    const named = ts.isTypeReferenceNode(alias.type) ? checker.getSymbolAtLocation(alias.type.typeName) : undefined;
    const next = named && targetOf(checker, named).declarations?.find(ts.isTypeAliasDeclaration);
    if (next) aliases.add(next);
  }
  return [...aliases];
}

/** The `T` of `Readonly<T>`. */
export function readonlySourceOf(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined {
  const alias = type.symbol?.declarations?.filter(ts.isMappedTypeNode).map(enclosingAlias)[0];
  return alias && libName(checker.getSymbolAtLocation(alias.name)) === "Readonly" ? mappedSourceOf(type) : undefined;
}

/** `Movie` for the interface, and also for `Omit<Movie, "id">`. */
export function nameOf(type: ts.Type): string | undefined {
  const source = mappedSourceOf(type);
  const isUtility = source !== undefined && type.aliasTypeArguments !== undefined;
  if (type.aliasSymbol && !isUtility) return nameOfSymbol(type.aliasSymbol);
  return source ? nameOf(source) : type.symbol && nameOfSymbol(type.symbol);
}

/** The `extends` clauses of the declarations, each with its declaration. */
export function heritageOf(declarations: readonly ts.Node[]): [ts.Node, ts.ExpressionWithTypeArguments][] {
  return declarations.flatMap((node) =>
    ts.isClassLike(node) || ts.isInterfaceDeclaration(node)
      ? (node.heritageClauses ?? [])
          .filter(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
          .flatMap(({ types }) => types.map((base): [ts.Node, ts.ExpressionWithTypeArguments] => [node, base]))
      : [],
  );
}

/** Inherited members first, then by where they are first declared. */
export function inDeclarationOrder(checker: ts.TypeChecker, type: ts.Type): ts.Symbol[] {
  const order = new Map<string, number>();
  const visited = new Set<ts.Type>();
  const visit = (ancestor: ts.Type): void => {
    if (visited.has(ancestor)) return;
    visited.add(ancestor);
    parentsOf(checker, ancestor).forEach(visit);
    for (const { name } of ancestor.getProperties()) if (!order.has(name)) order.set(name, order.size);
  };
  visit(type);
  return type.getProperties().toSorted((a, b) => order.get(a.name)! - order.get(b.name)!);
}
