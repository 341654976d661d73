import { existsSync } from "node:fs";
import path from "node:path";
import { readSchemaFile } from "../script/file.js";
import { drizzleJournal } from "./drizzle.js";
import { flyway } from "./flyway.js";
import { graphileMigrate } from "./graphile.js";
import type { Arrangement, Layout } from "./layout.js";
import { inNumberOrder, withFullTimestamp } from "./order.js";
import { leftOut, undoStepsLeftOut } from "./problems.js";
import { likelyUndoSteps } from "./undo.js";

/** Prisma, and Drizzle without a journal: a folder for each migration. */
const folderForEach: Layout = (files, folder) => {
  const isMigration = (file: string): boolean => path.basename(file) === "migration.sql";
  if (!files.some(isMigration)) return undefined;
  return keeping(inTimeOrder(files, folder), folder, isMigration, "only the migration.sql of each folder is applied");
};

/** diesel and Hasura: a folder for each migration, with an `up.sql`. diesel drops the dashes from a version. */
const upForEach: Layout = (files, folder) => {
  const isMigration = (file: string): boolean => path.basename(file) === "up.sql";
  const isOtherMigration = (file: string): boolean => !isMigration(file) && /^\d/.test(path.relative(folder, file));
  if (!files.some(isMigration) || files.some(isOtherMigration)) return undefined;
  const versionFirst = (name: string): string =>
    name.replace(/^20\d\d-?\d\d-?\d\d[\d-]*/, (version) => version.replaceAll("-", "").padEnd(24, "0"));
  const nameOf = (file: string): string => path.relative(folder, file).split(path.sep).map(versionFirst).join(" ");
  return keeping(inNumberOrder(files, nameOf), folder, isMigration, "only the up.sql of each folder is applied");
};

/** tern's subfolders hold templates, which apply only where a migration includes them. */
const tern: Layout = (files, folder) => {
  const migrations = numberedAtTop(files, folder);
  const atTop = files.filter((file) => path.dirname(file) === folder);
  if (migrations.length === 0 || migrations.length === files.length) return undefined;
  const isTheirs = (file: string): boolean => /^(?:---- create above|\s*\{\{-? *template )/m.test(readSchemaFile(file));
  if (!existsSync(path.join(folder, "tern.conf")) && !migrations.some(isTheirs)) return undefined;
  return keeping(inNumberOrder(atTop, path.basename), folder, (file) => migrations.includes(file), notNumberedAtTop);
};

/** golang-migrate and goose, whose versions are plain numbers. */
const numbered: Layout = (files, folder) => {
  const migrations = new Set(numberedAtTop(files, folder));
  const isTheirs = (file: string): boolean => file.endsWith(".up.sql") || /^--\s*\+goose\b/m.test(readSchemaFile(file));
  if (![...migrations].slice(0, 1).some(isTheirs)) return undefined;
  return keeping(inNumberOrder(files, path.basename), folder, (file) => migrations.has(file), notNumberedAtTop);
};

/** dbmate, node-pg-migrate and Supabase. */
const timestamped: Layout = (files, folder) => {
  const migrations = new Set(numberedAtTop(files, folder));
  const isTheirs = (file: string): boolean => /^--\s*(?:migrate:up|Up Migration)/m.test(readSchemaFile(file));
  const isSupabase = folder.endsWith(path.join("supabase", "migrations"));
  if (migrations.size === 0 || !(isSupabase || [...migrations].slice(0, 1).some(isTheirs))) return undefined;
  return keeping(inTimeOrder(files, folder), folder, (file) => migrations.has(file), notNumberedAtTop);
};

const notNumberedAtTop = "the migrations are the files directly in the folder whose names start with a number";

/** The SQL files that were found below `folder`, in the order of the tool that made them. */
export function arrange(files: readonly string[], folder: string): Arrangement {
  const layouts = [drizzleJournal, graphileMigrate, flyway, folderForEach, upForEach, numbered, timestamped, tern];
  for (const layout of layouts) {
    const arrangement = layout(files, folder);
    if (arrangement) return arrangement;
  }
  const undoSteps = likelyUndoSteps(files, folder);
  return {
    files: inTimeOrder(
      files.filter((file) => !undoSteps.includes(file)),
      folder,
    ),
    warnings: undoSteps.length > 0 ? [undoStepsLeftOut(undoSteps)] : [],
  };
}

function numberedAtTop(files: readonly string[], folder: string): string[] {
  return files.filter((file) => path.dirname(file) === folder && /^\d/.test(path.basename(file)));
}

function inTimeOrder(files: readonly string[], folder: string): string[] {
  // A space sorts before all that names are made of, so `a/z.sql` and `a.sql` come before `a_b.sql`.
  const nameOf = (file: string): string => path.relative(folder, file).split(path.sep).map(withFullTimestamp).join(" ");
  return inNumberOrder(files, nameOf);
}

function keeping(
  files: readonly string[],
  folder: string,
  isKept: (file: string) => boolean,
  rule: string,
): Arrangement {
  return {
    files: files.filter(isKept),
    warnings: leftOut(
      files.filter((file) => !isKept(file)),
      folder,
      rule,
    ),
  };
}
