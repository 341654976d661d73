import { ts } from "ts-morph";
import type { Diagnostic } from "../../model/diagnostic.js";
import { syntaxError } from "../problems/project.js";
import { isThirdParty } from "../syntax.js";
import { type Import, ImportResolver } from "./imports.js";
import { isLibFile, LIB_FOLDER } from "./paths.js";
import { BUFFER_FILE, type Sources } from "./sources.js";
import type { Unit } from "./tsconfig.js";

/** One TypeScript program. It is only parsed and bound here: types are worked out when they are asked for. */
export class Compilation {
  readonly program: ts.Program;
  readonly #sources: Sources;
  readonly #resolver: ImportResolver;
  readonly #reached = new Map<ts.SourceFile, ReadonlySet<ts.SourceFile>>();
  #globalFiles: ts.SourceFile[] | undefined;

  /** The resolved imports of `previous` are reused, so it must not be given once files have been added or removed. */
  constructor(unit: Unit, codecs: readonly string[], sources: Sources, previous?: Compilation) {
    this.#sources = sources;
    this.#resolver = previous ? previous.#resolver : new ImportResolver(unit, sources);
    this.program = ts.createProgram({
      rootNames: [...unit.files, ...codecs, BUFFER_FILE],
      options: unit.options,
      host: createHost(sources, this.#resolver),
      ...(previous && { oldProgram: previous.program }),
    });
  }

  importsOf(file: ts.SourceFile): ReadonlyMap<string, Import> {
    return this.#resolver.of(file);
  }

  /** Why a file's text cannot be trusted. Of syntax errors only the first, since the rest mostly follow from it. */
  faultsOf(file: ts.SourceFile): readonly Diagnostic[] {
    if (isThirdParty(file)) return [];
    const encodingFaults = this.#sources.encodingFaultsOf(file.fileName);
    const [first] = this.program.getSyntacticDiagnostics(file);
    if (encodingFaults.length > 0 || !first) return encodingFaults;
    const location = { file: file.fileName, start: first.start, end: first.start + first.length };
    return [syntaxError(location, ts.flattenDiagnosticMessageText(first.messageText, " "))];
  }

  /** The file and all that it can see: what it imports, at any remove, and the project's global declarations. */
  reachedFrom(start: ts.SourceFile): ReadonlySet<ts.SourceFile> {
    const known = this.#reached.get(start);
    if (known) return known;
    this.#globalFiles ??= this.program.getSourceFiles().filter(declaresGlobals);
    const reached = new Set([start, ...this.#globalFiles]);
    for (const file of reached) {
      for (const { target } of this.importsOf(file).values()) {
        const imported = target === undefined ? undefined : this.program.getSourceFile(target);
        if (imported && !isLibFile(imported.fileName)) reached.add(imported);
      }
    }
    this.#reached.set(start, reached);
    return reached;
  }

  /** The paths whose change can alter what the file means. */
  dependenciesOf(start: ts.SourceFile): string[] {
    return [...this.reachedFrom(start)].flatMap((file) => [
      file.fileName,
      ...[...this.importsOf(file).values()].flatMap(({ awaited }) => awaited),
    ]);
  }
}

function declaresGlobals(file: ts.SourceFile): boolean {
  if (isThirdParty(file) || file.fileName.endsWith(".json")) return false;
  const augments = (node: ts.Node): boolean =>
    ts.isModuleDeclaration(node) &&
    (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0);
  return !ts.isExternalModule(file) || file.statements.some(augments);
}

function createHost(sources: Sources, resolver: ImportResolver): ts.CompilerHost {
  return {
    ...ts.sys,
    // Tags are read from the text, so the compiler need not parse doc comments.
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    getSourceFile: (file, options) =>
      sources.parse(file, typeof options === "object" ? options : { languageVersion: options }),
    fileExists: (file) => sources.exists(file),
    readFile: (file) => sources.text(file),
    writeFile: () => {},
    getDefaultLibLocation: () => LIB_FOLDER,
    getDefaultLibFileName: (options) => `${LIB_FOLDER}/${ts.getDefaultLibFileName(options)}`,
    getCanonicalFileName: (file) => (ts.sys.useCaseSensitiveFileNames ? file : file.toLowerCase()),
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getNewLine: () => "\n",
    getModuleResolutionCache: () => resolver.cache,
    resolveModuleNameLiterals: (literals, _name, _reference, _options, file) =>
      literals.map((literal) => resolver.resolve(literal, file)),
  };
}
