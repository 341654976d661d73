import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import { ts } from "ts-morph";
import { ancestors, isDeclarationFile, isInside, namesIn } from "../../files/paths.js";
import { attempt } from "../problems/problem.js";
import { compilerPath } from "./paths.js";
import type { Sources } from "./sources.js";
import { parseConfig } from "./tsconfig.js";

/** A source file of another project, with the options that its imports resolve by. */
export interface WorkspaceFile {
  readonly source: string;
  readonly options: ts.CompilerOptions;
}

/**
 * The other projects of a monorepo: those that the tsconfig refers to, and packages that are linked into node_modules.
 * Their declaration files may be stale, missing or stripped of comments, so their sources are read instead.
 */
export class Workspace {
  readonly #sources: Sources;
  readonly #seen = new Set<string>();
  readonly #byDeclaration = new Map<string, WorkspaceFile>();
  readonly #bySource = new Map<string, WorkspaceFile>();

  constructor(references: readonly string[], sources: Sources) {
    this.#sources = sources;
    for (const tsconfig of references) this.#addProject(tsconfig);
  }

  /** The source that a declaration file is built from, or would be. */
  sourceOf(declarationFile: string): WorkspaceFile | undefined {
    if (!isDeclarationFile(declarationFile)) return undefined;
    const file = realPath(declarationFile);
    if (file.includes("/node_modules/")) return undefined;
    if (!this.#byDeclaration.has(file)) this.#addPackageOf(file);
    return this.#byDeclaration.get(file);
  }

  optionsOf(source: string): ts.CompilerOptions | undefined {
    return this.#bySource.get(source)?.options;
  }

  #addPackageOf(file: string): void {
    const folder = ancestors(path.dirname(file)).find((above) => tsconfigsIn(above).length > 0);
    if (folder) for (const name of tsconfigsIn(folder)) this.#addProject(compilerPath(path.join(folder, name)));
  }

  #addProject(tsconfig: string): void {
    if (this.#seen.has(tsconfig)) return;
    this.#seen.add(tsconfig);
    // A tsconfig that is broken builds nothing, and is its own project's to report.
    const parsed = attempt([], () => parseConfig(tsconfig, "", (name) => this.#sources.text(name)));
    if (!parsed) return;
    const { options, fileNames, projectReferences = [] } = parsed;
    const inputs = fileNames.filter((name) => !isDeclarationFile(name)).map(realPath);
    const output = options.declarationDir ?? options.outDir;
    // Without `rootDir`, the root depends on `composite` and on TypeScript's version.
    const roots = options.rootDir ? [options.rootDir] : [path.dirname(tsconfig), commonFolder(inputs)];
    for (const root of roots.map(realPath)) {
      const outputRoot = output ? realPath(output) : root;
      for (const source of inputs.filter((input) => isInside(path.resolve(root), path.resolve(input)))) {
        const built = outputRoot + source.slice(root.length).replace(/\.([cm]?)[jt]sx?$/, ".d.$1ts");
        if (!/\.[cm]?tsx?$/.test(source) || this.#byDeclaration.has(built)) continue;
        this.#byDeclaration.set(built, { source, options });
        if (!this.#bySource.has(source)) this.#bySource.set(source, { source, options });
      }
    }
    for (const reference of projectReferences) this.#addProject(ts.resolveProjectReferencePath(reference));
  }
}

const tsconfigsIn = (folder: string): string[] => namesIn(folder).filter((name) => /^tsconfig.*\.json$/.test(name));

/** Follows links also where the file is not built yet. */
function realPath(file: string): string {
  const existing = ancestors(path.resolve(file)).find((above) => existsSync(above))!;
  return compilerPath(path.join(realpathSync(existing), path.relative(existing, file)));
}

function commonFolder(files: readonly string[]): string {
  const folders = ancestors(path.resolve(files[0] ?? "", ".."));
  return folders.find((folder) => files.every((file) => isInside(folder, path.resolve(file)))) ?? folders[0]!;
}
