import path from "node:path";

/** Where ts-morph keeps TypeScript's own libraries, in memory. */
export const LIB_FOLDER = "/node_modules/typescript/lib";

/** TypeScript spells paths with forward slashes on every platform. */
export function compilerPath(file: string): string {
  return path.resolve(file).replaceAll(path.sep, "/");
}

export function isLibFile(file: string): boolean {
  return file.startsWith(`${LIB_FOLDER}/`);
}

/** Whether a path or an import specifier names sqlmap's output. */
export function isGenerated(file: string): boolean {
  return /\.sqlmap(\.d)?(\.[cm]?[jt]sx?)?$/.test(file);
}

export function isTypeScript(file: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(file);
}
