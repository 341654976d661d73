import { ts } from "ts-morph";
import type { DaoModel, ModuleModel } from "../model/declarations.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { SourceSettings } from "../model/settings.js";
import { AnnotationIndex } from "./annotations/index.js";
import { readDao, unimplementedMembers } from "./daos/daos.js";
import { hasStatement, membersOfDao, type Member } from "./daos/members.js";
import { Findings } from "./findings.js";
import { mayHoldStatements } from "./hints.js";
import { idleTypeAnnotations, readEntityDeclaration } from "./marked-types.js";
import { declaredTypesOf, type DeclaredType } from "./names/declared-types.js";
import { Exports } from "./names/exports.js";
import { daoNotExported, transactionOutsideDao } from "./problems/daos.js";
import { attempt } from "./problems/problem.js";
import { syntaxError } from "./problems/project.js";
import type { Compilation } from "./project/compilation.js";
import { importStyleOf } from "./project/import-style.js";
import { compilerPath, isLibFile } from "./project/paths.js";
import type { Scope } from "./scope.js";
import { describe, enclosingAlias, isThirdParty, nameLocationOf, nameNodeOf } from "./syntax.js";
import { ListedCodecs } from "./types/codecs.js";
import { declarationsOf, lineageOf } from "./types/lineage.js";
import { TypeReader } from "./types/type-reader.js";

export interface FileReading {
  /** Absent if the file declares nothing. */
  readonly module?: ModuleModel;
  readonly diagnostics: Diagnostic[];
  /** Every file whose change can alter this reading, whether or not it exists. */
  readonly dependencies: string[];
}

/** An exported type with statements: a DAO, or a base for one. */
interface Holder {
  readonly declared: DeclaredType;
  readonly members: readonly Member[];
}

/** Reads the files of one compilation. It holds that compilation's types, so it lasts until a file changes. */
export class ModuleReader {
  readonly #compilation: Compilation;
  readonly #scope: Scope;
  readonly #codecs: ListedCodecs;
  readonly #codecModules: readonly ts.SourceFile[];
  readonly #types: TypeReader;
  readonly #holders = new Map<ts.SourceFile, Holder[]>();

  constructor(compilation: Compilation, settings: SourceSettings) {
    const { program } = compilation;
    const checker = program.getTypeChecker();
    const exports = new Exports(compilation);
    const codecFiles = settings.codecs.map(compilerPath);
    this.#compilation = compilation;
    this.#scope = { checker, exports, annotations: new AnnotationIndex(checker, exports) };
    this.#codecs = new ListedCodecs(program, exports, codecFiles, settings.root);
    this.#codecModules = codecFiles.flatMap((file) => program.getSourceFile(file) ?? []);
    this.#types = new TypeReader(this.#scope, this.#codecs);
  }

  codecDiagnostics(): Diagnostic[] {
    const faults = this.#codecModules.flatMap((file) => this.#syntaxErrors(file));
    return faults.length > 0 ? faults : this.#codecs.diagnostics;
  }

  read(file: ts.SourceFile): FileReading {
    const findings = new Findings();
    const dependencies = new Set(
      [file, ...this.#codecModules].flatMap((root) => this.#compilation.dependenciesOf(root)),
    );
    const own = this.#scope.annotations.inFile(file);
    const isAnnotated = own !== undefined && own.byNode.size + own.diagnostics.length > 0;
    // A syntax error can swallow the annotations that follow it, so their text is enough here.
    if (isAnnotated || mayHoldStatements(file) || this.#holdersIn(file).length > 0) findings.files.add(file);
    const isReadable = findings.files.has(file) && this.#syntaxErrors(file).length === 0;
    const module = isReadable ? this.#readModule(file, findings, dependencies) : undefined;
    const diagnostics = [...findings.files].flatMap((consulted) => this.#fileDiagnostics(consulted, dependencies));
    return {
      ...(module && { module }),
      diagnostics: distinct([...diagnostics, ...findings.diagnostics]),
      dependencies: [...dependencies].sort(),
    };
  }

  #readModule(file: ts.SourceFile, findings: Findings, dependencies: Set<string>): ModuleModel | undefined {
    const declared = declaredTypesOf(this.#scope.checker, this.#scope.exports, file);
    const entities = declared.flatMap((type) => {
      const own = new Findings();
      const entity = attempt(own.diagnostics, () => readEntityDeclaration(this.#scope, this.#types, type, own));
      findings.absorb(own);
      return entity ?? [];
    });
    const daos = this.#holdersIn(file).flatMap((holder) => this.#readHolder(holder, findings, dependencies) ?? []);
    findings.diagnostics.push(
      ...idleTypeAnnotations(this.#scope, file, declared),
      ...this.#unreached(file, dependencies),
    );
    if (daos.length + entities.length === 0) return undefined;
    return { file: file.fileName, daos, entities, importStyle: importStyleOf(file, this.#compilation) };
  }

  #readHolder({ declared, members }: Holder, findings: Findings, dependencies: Set<string>): DaoModel | undefined {
    if (declared.isGeneric) return undefined;
    const gaps = unimplementedMembers(declared, members);
    if (gaps.length > 0 && this.#isExtended(declared.symbol.declarations![0]!, declared, dependencies))
      return undefined;
    findings.diagnostics.push(...gaps);
    return readDao(this.#scope, this.#types, declared, members, findings);
  }

  #holdersIn(file: ts.SourceFile): Holder[] {
    const known = this.#holders.get(file);
    if (known) return known;
    const maySee = [...this.#compilation.reachedFrom(file)].some(mayHoldStatements);
    const holders = (maySee ? declaredTypesOf(this.#scope.checker, this.#scope.exports, file) : [])
      .filter(({ ref, type }) => ref && type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))
      .filter(({ type }) =>
        type
          .getProperties()
          .some((member) => hasStatement(this.#scope, this.#scope.annotations.withOverridden(member))),
      )
      .map((declared) => ({ declared, members: membersOfDao(this.#scope, declared.type) }));
    this.#holders.set(file, holders);
    return holders;
  }

  /** Whether an exported type with statements, in any file, takes members from the declaration. */
  #isExtended(base: ts.Node, self: DeclaredType | undefined, dependencies: Set<string>): boolean {
    const home = base.getSourceFile();
    const importers = this.#compilation.program
      .getSourceFiles()
      .filter(
        (file) => !file.isDeclarationFile && !isThirdParty(file) && this.#compilation.reachedFrom(file).has(home),
      );
    for (const file of importers) dependencies.add(file.fileName);
    return importers.some((file) =>
      this.#holdersIn(file).some(
        ({ declared }) => declared.symbol !== self?.symbol && this.#descendsFrom(declared, base),
      ),
    );
  }

  #descendsFrom({ type }: DeclaredType, base: ts.Node): boolean {
    return lineageOf(this.#scope.checker, type).some((ancestor) =>
      declarationsOf(ancestor).some((node) => node === base),
    );
  }

  /** Statements and transactions that no DAO has, which would otherwise be passed over in silence. */
  #unreached(file: ts.SourceFile, dependencies: Set<string>): Diagnostic[] {
    const verdicts = new Map<ts.Node, boolean>();
    const isReached = (container: ts.Node): boolean =>
      this.#holdersIn(file).some(({ declared }) => this.#descendsFrom(declared, container)) ||
      this.#isExtended(container, undefined, dependencies);
    return [...(this.#scope.annotations.inFile(file)?.byNode ?? [])].flatMap(([node, { Transaction }]) => {
      const isStatement = hasStatement(this.#scope, [node]);
      const container = node.parent;
      if ((!isStatement && !Transaction) || verdicts.has(container)) return [];
      verdicts.set(container, isReached(container));
      if (verdicts.get(container)) return [];
      const hasStatements = (container as ts.ClassDeclaration).members.some((member) =>
        hasStatement(this.#scope, [member]),
      );
      const named = nameNodeOf(container) ? container : (enclosingAlias(container) ?? node);
      return [
        hasStatements
          ? daoNotExported(nameLocationOf(named), describe(container))
          : transactionOutsideDao(Transaction!.location, describe(node)),
      ];
    });
  }

  /** What is wrong with a file whose annotations were consulted. Its SQL files become dependencies. */
  #fileDiagnostics(file: ts.SourceFile, dependencies: Set<string>): Diagnostic[] {
    if (isLibFile(file.fileName)) return [];
    const annotations = this.#scope.annotations.inFile(file);
    for (const sqlFile of annotations?.sqlFiles ?? []) dependencies.add(sqlFile);
    const faults = this.#syntaxErrors(file);
    if (faults.length > 0) return faults;
    return (annotations?.diagnostics ?? []).filter(({ severity }) => severity === "error" || !isThirdParty(file));
  }

  /** Only the first, since the rest mostly follow from it. */
  #syntaxErrors(file: ts.SourceFile): Diagnostic[] {
    if (isThirdParty(file)) return [];
    return this.#compilation.program
      .getSyntacticDiagnostics(file)
      .slice(0, 1)
      .map(({ start, length, messageText }) =>
        syntaxError(
          { file: file.fileName, start, end: start + length },
          ts.flattenDiagnosticMessageText(messageText, " "),
        ),
      );
  }
}

function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values()];
}
