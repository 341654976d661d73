import { ts } from "ts-morph";
import type { ImportStyle } from "../../model/declarations.js";
import type { Compilation } from "./compilation.js";
import { isGenerated, isTypeScript } from "./paths.js";

/** The style of the file's own relative imports if the tsconfig allows it, or else the one that suits the tsconfig. */
export function importStyleOf(file: ts.SourceFile, compilation: Compilation): ImportStyle {
  const allowed = allowedStyles(file, compilation.program.getCompilerOptions());
  const used = [...compilation.importsOf(file)]
    .filter(
      ([specifier, { target = "" }]) => specifier.startsWith(".") && (isTypeScript(target) || isGenerated(specifier)),
    )
    .map(([specifier]) => styleOf(specifier));
  return used.find((style) => allowed.includes(style)) ?? allowed[0]!;
}

/** The best one first. */
function allowedStyles(file: ts.SourceFile, options: ts.CompilerOptions): ImportStyle[] {
  const { module = ts.ModuleKind.ESNext } = options;
  const source: ImportStyle[] =
    options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions ? ["ts"] : [];
  if (module < ts.ModuleKind.Node16 || module > ts.ModuleKind.NodeNext) return [...source, "bare", "js"];
  return file.impliedNodeFormat === ts.ModuleKind.ESNext ? [...source, "js"] : [...source, "js", "bare"];
}

function styleOf(specifier: string): ImportStyle {
  if (isTypeScript(specifier)) return "ts";
  return /\.[cm]?jsx?$/.test(specifier) ? "js" : "bare";
}
