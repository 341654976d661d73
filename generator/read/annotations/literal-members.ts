import { ts } from "ts-morph";

/** The checker's record of how it made a property. The public API has no way to it. */
interface Links {
  readonly mappedType?: { readonly mapper?: TypeMapper };
  /** The key that a mapped type made the property from. */
  readonly keyType?: ts.Type;
  /** The intersection or union that merged it. */
  readonly containingType?: ts.UnionOrIntersectionType;
}

interface TypeMapper {
  readonly target?: ts.Type;
  readonly targets?: readonly ts.Type[];
  readonly mapper1?: TypeMapper;
  readonly mapper2?: TypeMapper;
}

export function isLiteralMember(node: ts.Node): boolean {
  return ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node);
}

/**
 * The members of object literals that a property with no declaration derives from. A mapped type keeps declarations
 * only if it runs over a plain `keyof T`, and Drizzle's run over `keyof T & string`.
 */
export function literalMembersBehind(property: ts.Symbol): ts.Declaration[] {
  const reached = new Set([property]);
  for (const symbol of reached) {
    if (symbol.declarations?.length) continue;
    for (const source of sourcesOf(symbol)) {
      const original = source.getProperty(symbol.name);
      if (original) reached.add(original);
    }
  }
  return [...reached].flatMap(({ declarations = [] }) => declarations.filter(isLiteralMember));
}

function sourcesOf(property: ts.Symbol): readonly ts.Type[] {
  const { mappedType, keyType, containingType } = (property as { links?: Links }).links ?? {};
  if (containingType) return containingType.types;
  return keyType?.isStringLiteral() && keyType.value === property.name ? argumentsOf(mappedType?.mapper) : [];
}

function argumentsOf(mapper: TypeMapper | undefined): ts.Type[] {
  if (!mapper) return [];
  const { target, targets = target ? [target] : [], mapper1, mapper2 } = mapper;
  return [...targets, ...argumentsOf(mapper1), ...argumentsOf(mapper2)];
}
