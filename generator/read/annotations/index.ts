import { ts } from "ts-morph";
import type { Allowing } from "../../model/diagnostic.js";
import type { Exports } from "../names/exports.js";
import { declaredSymbol } from "../names/symbols.js";
import { isLibFile } from "../project/paths.js";
import { containerOf, isThirdParty } from "../syntax.js";
import { inherit } from "./combine.js";
import { FileAnnotations } from "./file-annotations.js";
import { literalMembersBehind } from "./literal-members.js";
import { namesAnnotation, type AnnotationName, type Annotations } from "./vocabulary.js";

/** The annotations of every file, each read when it is first needed. */
export class AnnotationIndex {
  readonly #checker: ts.TypeChecker;
  readonly #exports: Exports;
  readonly #files = new Map<ts.SourceFile, FileAnnotations | undefined>();

  constructor(checker: ts.TypeChecker, exports: Exports) {
    this.#checker = checker;
    this.#exports = exports;
  }

  /** Nothing for a file whose text shows that it has none. */
  inFile(file: ts.SourceFile): FileAnnotations | undefined {
    if (!this.#files.has(file)) {
      const mayHave =
        !isLibFile(file.fileName) && (isThirdParty(file) ? namesAnnotation(file.text) : file.text.includes("@"));
      this.#files.set(file, mayHave ? new FileAnnotations(file, this.#checker, this.#exports) : undefined);
    }
    return this.#files.get(file);
  }

  /** The annotations of several declarations as one; the first that sets an annotation wins. */
  on(declarations: readonly ts.Node[]): Annotations {
    return declarations.reduce<Annotations>(
      (own, node) => inherit(own, this.inFile(node.getSourceFile())?.byNode.get(node) ?? {}),
      {},
    );
  }

  /** Unlike other annotations, the allowances of several declarations add up. */
  allowing(declarations: readonly ts.Node[]): Allowing {
    const allowances = declarations.flatMap((node) => this.inFile(node.getSourceFile())?.allowancesOn(node) ?? []);
    return allowances.length > 0 ? { allowances } : {};
  }

  refusedOn(declarations: readonly ts.Node[]): AnnotationName[] {
    return declarations.flatMap((node) => this.inFile(node.getSourceFile())?.refused.get(node) ?? []);
  }

  /** A member's declarations, then those that they override, nearest first. */
  withOverridden(member: ts.Symbol): ts.Declaration[] {
    const declarations = new Set(member.declarations?.length ? member.declarations : literalMembersBehind(member));
    for (const declaration of declarations) {
      const container = containerOf(declaration);
      if (!(ts.isClassLike(container) || ts.isInterfaceDeclaration(container)) || !container.heritageClauses) continue;
      for (const base of this.#checker
        .getDeclaredTypeOfSymbol(declaredSymbol(this.#checker, container))
        .getBaseTypes() ?? []) {
        for (const overridden of base.getProperty(member.name)?.declarations ?? []) declarations.add(overridden);
      }
    }
    return [...declarations];
  }
}
