import { ts } from "ts-morph";
import { isLibFile } from "../project/paths.js";
import { isThirdParty } from "../syntax.js";
import { isErrorType, isFunctionType, partsOf } from "./compiler.js";

/** Why a type that is neither a scalar nor a container is no entity either, if it is not. */
export function whyNotAnEntity(checker: ts.TypeChecker, type: ts.Type): string | undefined {
  if (partsOf(type).some(({ flags }) => flags & ts.TypeFlags.ESSymbolLike)) return "it is a symbol";
  if (partsOf(type).some(({ flags }) => !(flags & ts.TypeFlags.Object))) return "it depends on a type parameter";
  if (isFunctionType(checker, type)) return "it is a function";
  return hasForeignMethods(checker, type)
    ? "it is a library's type with methods, whose state sqlmap cannot see"
    : undefined;
}

/** A project's class may extend a package's, as models do; one that extends `Map` or `Error` has hidden state. */
function hasForeignMethods(checker: ts.TypeChecker, type: ts.Type): boolean {
  const isOwn = (type.symbol?.declarations ?? []).some(
    (node) => (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) && !isThirdParty(node.getSourceFile()),
  );
  return type.getProperties().some((property) => {
    const file = property.declarations?.[0]?.getSourceFile();
    if (!file || !(isOwn ? isLibFile(file.fileName) : isThirdParty(file))) return false;
    return isFunctionType(checker, checker.getTypeOfSymbol(property));
  });
}

export function whyUnresolved(checker: ts.TypeChecker, type: ts.Type): string | undefined {
  return isErrorType(checker, type) ? "its type, or one that it is made from, cannot be resolved" : undefined;
}
