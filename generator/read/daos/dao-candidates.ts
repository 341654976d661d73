import { ts } from "ts-morph";
import type { Diagnostic } from "../../model/diagnostic.js";
import { type DeclaredType, declaredTypesOf } from "../names/declared-types.js";
import { daoNotExported, transactionOutsideDao } from "../problems/daos.js";
import type { Compilation } from "../project/compilation.js";
import type { Lookups } from "../lookups.js";
import { describe, enclosingAlias, isThirdParty, nameLocationOf, nameNodeOf } from "../syntax.js";
import { mayHoldStatements } from "../text-prefilter.js";
import { ancestralDeclarationsOf } from "../types/lineage.js";
import { hasStatement } from "./members.js";

/** Finds the exported types that have statements. Each is a DAO, or a base for one. */
export class DaoCandidates {
  readonly #compilation: Compilation;
  readonly #lookups: Lookups;
  readonly #byFile = new Map<ts.SourceFile, DeclaredType[]>();

  constructor(compilation: Compilation, lookups: Lookups) {
    this.#compilation = compilation;
    this.#lookups = lookups;
  }

  in(file: ts.SourceFile): DeclaredType[] {
    const candidates = this.#byFile.get(file) ?? this.#find(file);
    this.#byFile.set(file, candidates);
    return candidates;
  }

  /** Whether another candidate, in any file, takes members from the declaration. Those files go to `dependencies`. */
  isExtended(base: ts.Node, dependencies: Set<string>): boolean {
    const home = base.getSourceFile();
    const importers = this.#compilation.program
      .getSourceFiles()
      .filter(
        (file) => !file.isDeclarationFile && !isThirdParty(file) && this.#compilation.reachedFrom(file).has(home),
      );
    for (const file of importers) dependencies.add(file.fileName);
    const isOther = ({ symbol }: DeclaredType): boolean => !symbol.declarations?.some((node) => node === base);
    return importers.some((file) =>
      this.in(file).some((candidate) => isOther(candidate) && this.#takesFrom(candidate, base)),
    );
  }

  /** Statements and transactions that no candidate has, which would otherwise be passed over in silence. */
  strays(file: ts.SourceFile, dependencies: Set<string>): Diagnostic[] {
    const complaints = new Map<ts.Node, Diagnostic>();
    for (const [member, { Transaction }] of this.#lookups.annotations.inFile(file)?.byNode ?? []) {
      const container = member.parent;
      if (hasStatement(this.#lookups, [member])) {
        const named = nameNodeOf(container) ? container : (enclosingAlias(container) ?? member);
        complaints.set(container, daoNotExported(nameLocationOf(named), describe(container)));
      } else if (Transaction && !complaints.has(container)) {
        complaints.set(container, transactionOutsideDao(Transaction.location, describe(member)));
      }
    }
    return [...complaints]
      .filter(([container]) => !this.in(file).some((candidate) => this.#takesFrom(candidate, container)))
      .filter(([container]) => !this.isExtended(container, dependencies))
      .map(([, complaint]) => complaint);
  }

  #find(file: ts.SourceFile): DeclaredType[] {
    if (![...this.#compilation.reachedFrom(file)].some(mayHoldStatements)) return [];
    const { checker, exports, annotations } = this.#lookups;
    return declaredTypesOf(checker, exports, file)
      .filter(({ ref, type }) => ref && type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))
      .filter(({ type }) =>
        type.getProperties().some((member) => hasStatement(this.#lookups, annotations.withOverridden(member))),
      );
  }

  #takesFrom({ type }: DeclaredType, base: ts.Node): boolean {
    return ancestralDeclarationsOf(this.#lookups.checker, type).some((node) => node === base);
  }
}
