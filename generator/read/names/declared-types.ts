import { ts } from "ts-morph";
import type { Location } from "../../model/location.js";
import type { ExportRef } from "../../model/types.js";
import { nameLocationOf } from "../syntax.js";
import type { Exports } from "./exports.js";
import { declaredSymbol, nameOfSymbol } from "./symbols.js";

type TypeDeclaration = ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.ClassDeclaration;

/** An interface, alias or class at the top of a file or of a namespace. */
export interface DeclaredType {
  /** The name that importers know it by. */
  readonly name: string;
  readonly symbol: ts.Symbol;
  readonly type: ts.Type;
  readonly location: Location;
  readonly isGeneric: boolean;
  readonly ref: ExportRef | undefined;
}

export function declaredTypesOf(checker: ts.TypeChecker, exports: Exports, file: ts.SourceFile): DeclaredType[] {
  const declared = new Map<ts.Symbol, DeclaredType>();
  for (const node of typeDeclarationsIn(file)) {
    const symbol = declaredSymbol(checker, node);
    // Of declarations that merge, the first stands for all.
    if (declared.has(symbol) || symbol.declarations?.[0]?.getSourceFile() !== file) continue;
    const ref = exports.refIn(file, symbol, symbol.flags & ts.SymbolFlags.Class ? "value" : "type");
    const name = ref ? (ref.members.at(-1) ?? ref.localName) : (nameOfSymbol(symbol) ?? "default");
    const isGeneric = node.typeParameters !== undefined;
    declared.set(symbol, {
      name,
      symbol,
      ref,
      isGeneric,
      location: nameLocationOf(node),
      type: checker.getDeclaredTypeOfSymbol(symbol),
    });
  }
  return [...declared.values()];
}

function typeDeclarationsIn(node: ts.Node): TypeDeclaration[] {
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isClassDeclaration(node)) return [node];
  if (ts.isSourceFile(node) || ts.isModuleBlock(node)) return node.statements.flatMap(typeDeclarationsIn);
  return ts.isModuleDeclaration(node) && node.body ? typeDeclarationsIn(node.body) : [];
}
