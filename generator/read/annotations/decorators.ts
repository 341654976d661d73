import path from "node:path";
import { ts } from "ts-morph";
import { isRuntimeCopy } from "../../model/runtime-copy.js";
import { pathOf, resolvePath } from "../names/symbols.js";
import { tryReadText } from "../project/sources.js";
import { locationOf } from "../syntax.js";
import type { Written } from "./arguments.js";
import { inCode, unwrap } from "./expression.js";
import { isAnnotationName, type AnnotationName } from "./vocabulary.js";

const ANNOTATIONS_MODULE = /^(.*?)(?:\/dist(?:\/cjs)?)?\/runtime\/annotations(?:\.d)?\.ts$/;
const MOST_RENAMINGS = 10;
const verdicts = new WeakMap<ts.SourceFile, boolean>();

/** Nothing for another library's decorator, whatever its name. */
export function readDecorator(
  checker: ts.TypeChecker,
  { expression, pos }: ts.Decorator,
): (Written & { name: AnnotationName }) | undefined {
  const applied = unwrap(expression);
  const callee = ts.isCallExpression(applied) ? applied.expression : applied;
  const name = annotationBehind(checker, callee, MOST_RENAMINGS);
  if (!name) return undefined;
  const start = expression.getSourceFile().text.lastIndexOf("@", Math.max(pos, expression.pos - 1));
  return {
    name,
    location: { ...locationOf(callee), start },
    arguments: ts.isCallExpression(applied) ? applied.arguments.map(inCode) : [],
  };
}

function annotationBehind(
  checker: ts.TypeChecker,
  callee: ts.Expression,
  renamings: number,
): AnnotationName | undefined {
  const names = pathOf(unwrap(callee));
  if (!names || renamings === 0) return undefined;
  const symbol = resolvePath(checker, names, callee)[names.length - 1];
  const declaration = symbol?.valueDeclaration;
  if (!declaration) return importedFromSqlmap(checker, names, callee);
  if (isAnnotationsModule(declaration.getSourceFile())) return isAnnotationName(symbol.name) ? symbol.name : undefined;
  if (ts.isVariableDeclaration(declaration) && declaration.initializer) {
    return annotationBehind(checker, declaration.initializer, renamings - 1);
  }
  if (!ts.isBindingElement(declaration)) return undefined;
  const key = (declaration.propertyName ?? declaration.name).getText();
  const source = checker.getTypeAtLocation(declaration.parent).getProperty(key);
  const original =
    source && (source.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(source) : source).valueDeclaration;
  return original && isAnnotationsModule(original.getSourceFile()) && isAnnotationName(key) ? key : undefined;
}

/** Where the tsconfig cannot resolve the package, its decorators must not pass for someone else's. */
function importedFromSqlmap(
  checker: ts.TypeChecker,
  names: readonly string[],
  scope: ts.Node,
): AnnotationName | undefined {
  const binding = checker.resolveName(names[0]!, scope, ts.SymbolFlags.Alias, true)?.declarations?.[0];
  const specifier = ts.findAncestor(binding, ts.isImportDeclaration)?.moduleSpecifier;
  if (!binding || !specifier || !ts.isStringLiteral(specifier) || specifier.text !== "sqlmap") return undefined;
  const name = ts.isImportSpecifier(binding) ? (binding.propertyName ?? binding.name).text : names[1];
  return name !== undefined && isAnnotationName(name) ? name : undefined;
}

function isAnnotationsModule(file: ts.SourceFile): boolean {
  if (isRuntimeCopy(file.text)) return true;
  if (!verdicts.has(file)) {
    const root = ANNOTATIONS_MODULE.exec(file.fileName)?.[1];
    const manifest = root === undefined ? undefined : tryReadText(path.join(root, "package.json"));
    verdicts.set(file, /"name"\s*:\s*"sqlmap"/.test(manifest ?? ""));
  }
  return verdicts.get(file)!;
}
