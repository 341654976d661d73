import path from "node:path";
import ts from "typescript";

export const root = path.resolve(import.meta.dirname, "..");

/** The emitted text by path, of these files or else of all. Types are checked by `npm run typecheck`, not on each install. */
export function compile(entries) {
  const outDir = path.join(root, "dist");
  const { config } = ts.readConfigFile(path.join(root, "tsconfig.json"), ts.sys.readFile);
  const overrides = {
    noEmit: false,
    noCheck: true,
    declaration: true,
    rootDir: root,
    outDir,
    newLine: ts.NewLineKind.LineFeed,
  };
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root, overrides);
  const program = ts.createProgram(entries?.map((entry) => path.join(root, entry)) ?? fileNames, options);
  const files = new Map();
  const { diagnostics } = program.emit(undefined, (file, text) =>
    files.set(path.relative(outDir, file).replaceAll(path.sep, "/"), text),
  );
  const problems = [...program.getSyntacticDiagnostics(), ...diagnostics];
  if (problems.length > 0) throw new Error(ts.formatDiagnostics(problems, ts.createCompilerHost(options)));
  return files;
}
