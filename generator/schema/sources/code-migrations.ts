import path from "node:path";
import { filesOf, isCodeMigration, resolveEntry } from "./entries.js";

/** db-migrate's scripts that only run the file of the same name in `sqls` do not count. */
export function codeMigrationsIn(files: readonly string[]): string[] {
  const all = new Set(files);
  const sqlOf = (file: string): string => path.join(path.dirname(file), "sqls", `${path.parse(file).name}-up.sql`);
  return files.filter((file) => isCodeMigration(file) && !all.has(sqlOf(file)));
}

/** Where the classes are that share Flyway's class path location with a folder of resources. */
export function classFoldersOf(folder: string): string[] {
  const [, main, location] = /^(.*[\\/]src[\\/]main)[\\/]resources[\\/](.+?)s?$/.exec(folder) ?? [];
  if (main === undefined) return [];
  return ["java", "kotlin", "scala"].flatMap((language) =>
    [location!, `${location}s`].map((name) => path.join(main, language, name)),
  );
}

/** Flyway's classes and refinery's Rust modules, which stand beside SQL migrations that often suffice. */
export function compiledMigrations(files: readonly string[], folder: string): string[] {
  const classes = classFoldersOf(folder).flatMap((place) => filesOf(resolveEntry(place, ".")));
  return [...files, ...classes].filter(isCompiledMigration);
}

export function isCompiledMigration(file: string): boolean {
  return /^(?:V\d[\d._]*_|R__).*\.(?:java|kt|scala|rs)$/.test(path.basename(file));
}
