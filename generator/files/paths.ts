import { existsSync, readdirSync, type Stats, statSync } from "node:fs";
import path from "node:path";

/** The folder itself, then each one above it. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

export function isInside(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

export function filesIn(folder: string, names: readonly string[]): string[] {
  return names.map((name) => path.join(folder, name)).filter((file) => existsSync(file));
}

/** The names in a folder; none if it cannot be listed. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

export function isFolder(file: string): boolean {
  return existsSync(file) && statSync(file).isDirectory();
}

/** With forward slashes, so that it reads the same on every system. */
export const pathFrom = (cwd: string, file: string): string => path.relative(cwd, file).replaceAll(path.sep, "/");

/** A path as a message shows it: from the working folder, with forward slashes. */
export function shownPath(file: string): string {
  return pathFrom("", file) || ".";
}

export function statOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isDeclarationFile(file: string): boolean {
  return /\.d\.[cm]?ts$/.test(file);
}
