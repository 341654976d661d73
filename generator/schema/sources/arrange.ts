import path from "node:path";
import { readSchemaFile } from "../script/file.js";
import { drizzleJournal } from "./drizzle.js";
import { flyway } from "./flyway.js";
import type { Arrangement, Layout } from "./layout.js";
import { inNumberOrder, withFullTimestamp } from "./order.js";
import { leftOut } from "./problems.js";

/** Prisma, and Drizzle without a journal: a folder for each migration. */
const folderForEach: Layout = (files, folder) => {
  const isMigration = (file: string): boolean => path.basename(file) === "migration.sql";
  if (!files.some(isMigration)) return undefined;
  return keeping(inTimeOrder(files, folder), isMigration, "only the migration.sql of each folder is applied");
};

/** golang-migrate and goose, whose versions are plain numbers. */
const numbered: Layout = (files, folder) => {
  const migrations = new Set(numberedAtTop(files, folder));
  const isTheirs = (file: string): boolean => file.endsWith(".up.sql") || /^--\s*\+goose\b/m.test(readSchemaFile(file));
  if (![...migrations].slice(0, 1).some(isTheirs)) return undefined;
  return keeping(inNumberOrder(files, path.basename), (file) => migrations.has(file), notNumberedAtTop);
};

/** dbmate, node-pg-migrate and Supabase. */
const timestamped: Layout = (files, folder) => {
  const migrations = new Set(numberedAtTop(files, folder));
  const isTheirs = (file: string): boolean => /^--\s*(?:migrate:up|Up Migration)/m.test(readSchemaFile(file));
  const isSupabase = folder.endsWith(path.join("supabase", "migrations"));
  if (migrations.size === 0 || !(isSupabase || [...migrations].slice(0, 1).some(isTheirs))) return undefined;
  return keeping(inTimeOrder(files, folder), (file) => migrations.has(file), notNumberedAtTop);
};

const notNumberedAtTop = "the migrations are the files directly in the folder whose names start with a number";

/** The SQL files that were found below `folder`, without down migrations, in the order of the tool that made them. */
export function arrange(found: readonly string[], folder: string): Arrangement {
  const all = new Set(found);
  const files = found.filter((file) => !isDownMigration(file, all));
  for (const layout of [drizzleJournal, flyway, folderForEach, numbered, timestamped]) {
    const arrangement = layout(files, folder);
    if (arrangement) return arrangement;
  }
  return { files: inTimeOrder(files, folder), warnings: [] };
}

/** `1_cool_down.sql` is one only beside `1_cool_up.sql`. */
function isDownMigration(file: string, all: ReadonlySet<string>): boolean {
  if (/(?:^|\.)(?:down|undo)\.sql$/i.test(path.basename(file))) return true;
  return /[-_]down\.sql$/.test(file) && all.has(file.replace(/down\.sql$/, "up.sql"));
}

function numberedAtTop(files: readonly string[], folder: string): string[] {
  return files.filter((file) => path.dirname(file) === folder && /^\d/.test(path.basename(file)));
}

function inTimeOrder(files: readonly string[], folder: string): string[] {
  // A space sorts before all that names are made of, so `a/z.sql` and `a.sql` come before `a_b.sql`.
  const nameOf = (file: string): string => path.relative(folder, file).split(path.sep).map(withFullTimestamp).join(" ");
  return inNumberOrder(files, nameOf);
}

function keeping(files: readonly string[], isKept: (file: string) => boolean, rule: string): Arrangement {
  return {
    files: files.filter(isKept),
    warnings: files.filter((file) => !isKept(file)).map((file) => leftOut(file, rule)),
  };
}
