import path from "node:path";
import { ts } from "ts-morph";
import type { ExportRef } from "../../model/types.js";
import type { Compilation } from "../project/compilation.js";
import { isLibFile } from "../project/paths.js";
import { isThirdParty } from "../syntax.js";
import { nameOfSymbol, targetOf } from "./symbols.js";

type Meaning = "type" | "value";

interface Route {
  readonly names: readonly string[];
  /** It passes an `export type`, so the value cannot be imported this way. */
  readonly typeOnly: boolean;
}

/** Finds the import that gives a declaration. */
export class Exports {
  readonly #compilation: Compilation;
  readonly #checker: ts.TypeChecker;
  readonly #routes = new Map<ts.SourceFile, Map<ts.Symbol, Route[]>>();
  #packages: [specifier: string, entry: ts.SourceFile][] | undefined;

  constructor(compilation: Compilation) {
    this.#compilation = compilation;
    this.#checker = compilation.program.getTypeChecker();
  }

  refTo(symbol: ts.Symbol, meaning: Meaning): ExportRef | undefined {
    const file = symbol.declarations?.[0]?.getSourceFile();
    if (!file || isLibFile(file.fileName)) return undefined;
    if (isThirdParty(file) || this.#compilation.program.isSourceFileFromExternalLibrary(file)) {
      for (const [specifier, entry] of this.#importedPackages()) {
        const ref =
          this.#compilation.reachedFrom(entry).has(file) && this.refIn(entry, symbol, meaning, { package: specifier });
        if (ref) return ref;
      }
    }
    return isThirdParty(file) ? undefined : this.refIn(file, symbol, meaning);
  }

  /** The way to a symbol through the exports of one module. */
  refIn(
    module: ts.SourceFile,
    symbol: ts.Symbol,
    meaning: Meaning,
    from: ExportRef["from"] = { file: module.fileName },
  ): ExportRef | undefined {
    const routes = (this.#routesOf(module).get(symbol) ?? []).filter(({ typeOnly }) => meaning === "type" || !typeOnly);
    const route = routes.find(({ names }) => names.at(-1) === symbol.name) ?? routes[0];
    return route && refAlong(route, from, symbol, module);
  }

  /** What a module exports, with the members of its namespaces. */
  symbolsOf(module: ts.SourceFile): ts.Symbol[] {
    return [...this.#routesOf(module).keys()];
  }

  #routesOf(module: ts.SourceFile): Map<ts.Symbol, Route[]> {
    const known = this.#routes.get(module);
    if (known) return known;
    const routes = new Map<ts.Symbol, Route[]>();
    const root = this.#checker.getSymbolAtLocation(module);
    const pending: [ts.Symbol, Route][] = root ? [[root, { names: [], typeOnly: false }]] : [];
    const assigned = root?.exports?.get(ts.InternalSymbolName.ExportEquals);
    if (assigned) routes.set(targetOf(this.#checker, assigned), [{ names: ["default"], typeOnly: false }]);
    for (const [owner, way] of pending) {
      for (const exported of this.#checker.getExportsOfModule(owner)) {
        const symbol = targetOf(this.#checker, exported);
        if (symbol.flags & ts.SymbolFlags.ClassMember && exported.name !== "default") continue;
        const typeOnly = way.typeOnly || (exported.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration) ?? false);
        const route = { names: [...way.names, exported.name], typeOnly };
        if (symbol.flags & ts.SymbolFlags.Module && !routes.has(symbol)) pending.push([symbol, route]);
        routes.set(symbol, [...(routes.get(symbol) ?? []), route]);
      }
    }
    this.#routes.set(module, routes);
    return routes;
  }

  /** The packages that the project's own files import, a package's root before its subpaths. */
  #importedPackages(): [string, ts.SourceFile][] {
    if (this.#packages) return this.#packages;
    const { program } = this.#compilation;
    const packages = new Map<string, ts.SourceFile>();
    for (const file of program.getSourceFiles()) {
      if (isThirdParty(file) || program.isSourceFileFromExternalLibrary(file)) continue;
      for (const [specifier, { target, isPackage }] of this.#compilation.importsOf(file)) {
        const entry = isPackage && program.getSourceFile(target!);
        if (entry) packages.set(specifier, entry);
      }
    }
    return (this.#packages = [...packages].sort(([a], [b]) => (a < b ? -1 : 1)));
  }
}

function refAlong({ names }: Route, from: ExportRef["from"], symbol: ts.Symbol, file: ts.SourceFile): ExportRef {
  const [exportName = "default", ...members] = names;
  const isName = exportName !== "default" && /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(exportName);
  const declared = members.length === 0 ? nameOfSymbol(symbol) : undefined;
  return { from, exportName, members, localName: isName ? exportName : (declared ?? nameFromFile(file.fileName)) };
}

/** `url-codec.ts` gives `urlCodecDefault`; the suffix keeps it clear of reserved words. */
function nameFromFile(file: string): string {
  const stem = path.basename(file).split(".")[0]!;
  return `${stem.replace(/^[^a-z]+/i, "").replace(/\W+(\w?)/g, (_, next: string) => next.toUpperCase())}Default`;
}
