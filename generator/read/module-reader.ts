import type { ts } from "ts-morph";
import type { DaoModel, ModuleModel, StatementDraft } from "../model/declarations.js";
import type { Allowance, Diagnostic } from "../model/diagnostic.js";
import type { SourceSettings } from "../model/settings.js";
import { AnnotationIndex } from "./annotations/index.js";
import { namesAnnotation } from "./annotations/vocabulary.js";
import { DaoCandidates } from "./daos/dao-candidates.js";
import { readDao, unimplementedMembers } from "./daos/daos.js";
import { membersOfDao } from "./daos/members.js";
import { Findings } from "./findings.js";
import { idleTypeAnnotations, readEntityDeclaration } from "./marked-types.js";
import { type DeclaredType, declaredTypesOf } from "./names/declared-types.js";
import { Exports } from "./names/exports.js";
import { attempt } from "./problems/problem.js";
import type { Compilation } from "./project/compilation.js";
import { importStyleOf } from "./project/import-style.js";
import { compilerPath, isLibFile } from "./project/paths.js";
import type { Lookups } from "./lookups.js";
import { isThirdParty } from "./syntax.js";
import { ListedCodecs } from "./types/codecs.js";
import { TypeReader } from "./types/type-reader.js";

export interface FileReading {
  /** Absent if the file declares nothing. */
  readonly module?: ModuleModel;
  readonly diagnostics: Diagnostic[];
  /** Every statement, also those that the module lacks because of an error. */
  readonly drafts?: readonly StatementDraft[];
  /** Those of every file whose annotations were consulted. */
  readonly allowances?: readonly Allowance[];
  /** Every file whose change can alter this reading, whether or not it exists. */
  readonly dependencies: string[];
}

/** Reads the files of one compilation. It holds that compilation's types, so it lasts until a file changes. */
export class ModuleReader {
  readonly #compilation: Compilation;
  readonly #lookups: Lookups;
  readonly #codecs: ListedCodecs;
  readonly #codecModules: readonly ts.SourceFile[];
  readonly #types: TypeReader;
  readonly #candidates: DaoCandidates;

  constructor(compilation: Compilation, settings: SourceSettings) {
    const { program } = compilation;
    const checker = program.getTypeChecker();
    const exports = new Exports(compilation);
    const codecFiles = settings.codecs.map(compilerPath);
    this.#compilation = compilation;
    this.#lookups = { checker, exports, annotations: new AnnotationIndex(checker, exports) };
    this.#codecs = new ListedCodecs(program, exports, codecFiles, settings.root);
    this.#codecModules = codecFiles.flatMap((file) => program.getSourceFile(file) ?? []);
    this.#candidates = new DaoCandidates(compilation, this.#lookups);
    this.#types = new TypeReader(program, this.#lookups, this.#codecs);
  }

  codecDiagnostics(): Diagnostic[] {
    const faults = this.#codecModules.flatMap((file) => this.#compilation.faultsOf(file));
    return faults.length > 0 ? faults : this.#codecs.diagnostics;
  }

  read(file: ts.SourceFile): FileReading {
    const findings = new Findings();
    const dependencies = new Set(
      [file, ...this.#codecModules].flatMap((root) => this.#compilation.dependenciesOf(root)),
    );
    const own = this.#lookups.annotations.inFile(file);
    const isAnnotated = own !== undefined && own.byNode.size + own.diagnostics.length > 0;
    // A syntax error can swallow the annotations that follow it, so their text is enough here.
    if (isAnnotated || namesAnnotation(file.text) || this.#candidates.in(file).length > 0) findings.files.add(file);
    const isReadable = findings.files.has(file) && this.#compilation.faultsOf(file).length === 0;
    const module = isReadable ? this.#readModule(file, findings, dependencies) : undefined;
    const consulted = new Set([...findings.files, ...this.#sqlSources(module)]);
    const diagnostics = [...consulted].flatMap((source) => this.#fileDiagnostics(source, dependencies));
    return {
      ...(module && { module }),
      diagnostics: distinct([...diagnostics, ...findings.diagnostics]),
      drafts: findings.drafts,
      allowances: [...consulted].flatMap((source) => this.#lookups.annotations.inFile(source)?.allowances ?? []),
      dependencies: [...dependencies].sort(),
    };
  }

  #readModule(file: ts.SourceFile, findings: Findings, dependencies: Set<string>): ModuleModel | undefined {
    const declared = declaredTypesOf(this.#lookups.checker, this.#lookups.exports, file);
    const entities = declared.flatMap((type) => {
      const own = new Findings();
      const entity = attempt(own.diagnostics, () => readEntityDeclaration(this.#lookups, this.#types, type, own));
      findings.absorb(own);
      return entity ?? [];
    });
    const daos = this.#candidates
      .in(file)
      .flatMap((candidate) => this.#readCandidate(candidate, findings, dependencies) ?? []);
    findings.diagnostics.push(
      ...idleTypeAnnotations(this.#lookups, file, declared),
      ...this.#candidates.strays(file, dependencies),
    );
    if (daos.length + entities.length === 0) return undefined;
    const importStyle = importStyleOf(file, this.#compilation);
    return { file: file.fileName, daos, entities, importStyle, untyped: findings.untyped };
  }

  /** Nothing for a type that only serves as a base. */
  #readCandidate(candidate: DeclaredType, findings: Findings, dependencies: Set<string>): DaoModel | undefined {
    if (candidate.isGeneric) return undefined;
    const members = membersOfDao(this.#lookups, candidate.type);
    const unimplemented = unimplementedMembers(candidate, members);
    if (unimplemented.length > 0 && this.#candidates.isExtended(candidate.symbol.declarations![0]!, dependencies))
      return undefined;
    findings.diagnostics.push(...unimplemented);
    return readDao(this.#lookups, this.#types, candidate, members, findings);
  }

  /** The modules whose constants went into the SQL. */
  #sqlSources(module: ModuleModel | undefined): ts.SourceFile[] {
    return (module?.daos ?? [])
      .flatMap(({ statements }) => statements)
      .flatMap(({ action }) => (action.kind === "copy" ? [] : action.sql.pieces))
      .flatMap(({ file }) => this.#compilation.program.getSourceFile(file) ?? []);
  }

  /** What is wrong with a file whose annotations were consulted. Its SQL files become dependencies. */
  #fileDiagnostics(file: ts.SourceFile, dependencies: Set<string>): readonly Diagnostic[] {
    if (isLibFile(file.fileName)) return [];
    const annotations = this.#lookups.annotations.inFile(file);
    for (const sqlFile of annotations?.sqlFiles ?? []) dependencies.add(sqlFile);
    const faults = this.#compilation.faultsOf(file);
    if (faults.length > 0) return faults;
    return (annotations?.diagnostics ?? []).filter(({ severity }) => severity === "error" || !isThirdParty(file));
  }
}

function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values()];
}
