import { ts } from "ts-morph";

/** What an import or a re-export stands for, in the end. */
export function targetOf(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  const exported = checker.getExportSymbolOfSymbol(symbol);
  return checker.getMergedSymbol(exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported);
}

/** The symbol that a class, an interface, an alias or an enum declares. */
export function declaredSymbol(checker: ts.TypeChecker, declaration: ts.NamedDeclaration): ts.Symbol {
  // A class with no name is known by its keyword.
  const label = declaration.name ?? declaration.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword);
  return targetOf(checker, checker.getSymbolAtLocation(label!)!);
}

/** Looks a value's name up as code at `scope` would. An import that leads nowhere gives nothing. */
function lookUp(checker: ts.TypeChecker, name: string, scope: ts.Node): ts.Symbol | undefined {
  const found = checker.resolveName(name, scope, ts.SymbolFlags.Value, false);
  const symbol = found && targetOf(checker, found);
  return symbol && !checker.isUnknownSymbol(symbol) ? symbol : undefined;
}

/** An export of a module or a namespace, a static member, or a property of a value. */
function memberOf(checker: ts.TypeChecker, owner: ts.Symbol, name: string): ts.Symbol | undefined {
  const member = checker.getPropertyOfType(checker.getTypeOfSymbol(owner), name);
  return member && targetOf(checker, member);
}

/** The names of `a.b.c`, or nothing for any other expression. */
export function pathOf(node: ts.Expression): string[] | undefined {
  if (ts.isIdentifier(node)) return [node.text];
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  const owner = pathOf(node.expression);
  return owner && [...owner, node.name.text];
}

/** The symbol of each step of a path, as far as they can be found. */
export function resolvePath(checker: ts.TypeChecker, path: readonly string[], scope: ts.Node): ts.Symbol[] {
  const symbols: ts.Symbol[] = [];
  for (const name of path) {
    const owner = symbols.at(-1);
    const symbol = owner ? memberOf(checker, owner, name) : lookUp(checker, name, scope);
    if (!symbol) break;
    symbols.push(symbol);
  }
  return symbols;
}

/** Also for `export default class Movie`, whose symbol is named "default". */
export function nameOfSymbol(symbol: ts.Symbol): string | undefined {
  if (symbol.name !== "default") return symbol.name.startsWith("__") ? undefined : symbol.name;
  const name = symbol.declarations?.map(ts.getNameOfDeclaration).find((node) => node !== undefined);
  return name && ts.isIdentifier(name) ? name.text : undefined;
}
