import { ts } from "ts-morph";
import type { StatementDraft, UntypedStatement } from "../model/declarations.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { AnnotationIndex } from "./annotations/index.js";
import { unresolvedType } from "./problems/project.js";
import { describe, isThirdParty, locationOf } from "./syntax.js";
import { isErrorType } from "./types/compiler.js";

/** What reading a type or a statement came across. Types are read once, so each keeps its own for all its users. */
export class Findings {
  readonly diagnostics: Diagnostic[] = [];
  /** The files whose annotations were consulted. */
  readonly files = new Set<ts.SourceFile>();
  readonly drafts: StatementDraft[] = [];
  readonly untyped: UntypedStatement[] = [];
  #refused = false;

  /** The result is not to be trusted, and an error says why. */
  get failed(): boolean {
    return this.#refused || this.diagnostics.some(({ severity }) => severity === "error");
  }

  consult(annotations: AnnotationIndex, declarations: readonly ts.Node[]): void {
    for (const declaration of declarations) {
      const file = declaration.getSourceFile();
      this.files.add(file);
      if (!isThirdParty(file)) this.diagnostics.push(...(annotations.inFile(file)?.foreignOn(declaration) ?? []));
    }
    this.#refused ||= annotations.refusedOn(declarations).length > 0;
  }

  /** Reports the names in a type's syntax that lead nowhere: the checker takes each for `any`. */
  requireResolved(checker: ts.TypeChecker, owner: ts.Node, type: ts.Node | undefined): void {
    if (!type || isThirdParty(type.getSourceFile())) return;
    const before = this.diagnostics.length;
    ts.forEachChild(type, (child) =>
      this.requireResolved(checker, owner, ts.isTypeLiteralNode(child) ? undefined : child),
    );
    const isName =
      ts.isTypeReferenceNode(type) ||
      ts.isImportTypeNode(type) ||
      ts.isTypeQueryNode(type) ||
      ts.isExpressionWithTypeArguments(type);
    if (this.diagnostics.length > before || !isName || !isErrorType(checker, checker.getTypeAtLocation(type))) return;
    this.diagnostics.push(unresolvedType(locationOf(type), describe(owner), type.getText()));
  }

  absorb(other: Findings): void {
    this.diagnostics.push(...other.diagnostics);
    this.drafts.push(...other.drafts);
    this.untyped.push(...other.untyped);
    for (const file of other.files) this.files.add(file);
    this.#refused ||= other.#refused;
  }
}
