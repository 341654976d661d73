import path from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { statOf } from "../../files/paths.js";

/** One item of the `schema` setting. */
export type Entry =
  | { readonly kind: "file" | "folder" | "missing"; readonly path: string }
  /** `path` is the folder that the pattern starts from. */
  | { readonly kind: "glob"; readonly path: string; readonly pattern: string };

/** A path that exists is never taken for a glob, whatever brackets its name has. */
export function resolveEntry(root: string, text: string): Entry {
  const whole = path.resolve(root, text);
  const stats = statOf(whole);
  if (stats) return { kind: stats.isDirectory() ? "folder" : "file", path: whole };
  const segments = text.replaceAll(path.sep, "/").split("/");
  const upTo = (count: number): string => path.resolve(root, segments.slice(0, count).join("/"));
  const wild = segments.findIndex((segment, index) => segment && isDynamicPattern(segment) && !statOf(upTo(index + 1)));
  if (wild < 0) return { kind: "missing", path: whole };
  return { kind: "glob", path: upTo(wild), pattern: segments.slice(wild).join("/") };
}

/** The files of an entry, of any kind. A glob that matches a folder takes what is in it. */
export function filesOf(entry: Entry): string[] {
  if (entry.kind === "missing") return [];
  if (entry.kind === "file") return [entry.path];
  const pattern = entry.kind === "glob" ? entry.pattern : "**";
  const options = { cwd: entry.path, absolute: true, ignore: ["**/node_modules/**"] };
  return globSync(pattern, options)
    .map((file) => path.resolve(file))
    .sort();
}

export function isSqlFile(file: string): boolean {
  return /\.(?:sql|psql|pgsql|ddl)$/i.test(file);
}

/** A numbered source file, or one in Flyway's naming. Go's tests are no migrations. */
export function isCodeMigration(file: string): boolean {
  return /^(?:\d|V\d[\d._]*__|R__).*(?<!_test|\.d)\.(?:[cm]?[jt]s|go|java|kt|py|rb)$/.test(path.basename(file));
}
