import { filesOf, isCodeMigration, isSqlFile, resolveEntry } from "./entries.js";
import { noSchema, severalSchemas } from "./problems.js";
import { isSqitchFile } from "./sqitch.js";

/** Where the schema is looked for. A rank counts only if those before it hold nothing. */
const ranks = [
  ["schema.sql"],
  [
    "prisma/migrations",
    "drizzle",
    "drizzle/migrations",
    "supabase/migrations",
    "migrations",
    "db/migrations",
    "db/migration",
    "database/migrations",
    "sql/migrations",
    "src/migrations",
    "src/db/migrations",
    "src/main/resources/db/migration",
  ],
  ["db/schema.sql", "db/structure.sql", "sql/schema.sql", "priv/repo/structure.sql"],
  ["sqitch.conf"],
  [
    "sqitch.plan",
    "db/sqitch.plan",
    "database/sqitch.plan",
    "schema/sqitch.plan",
    "sql/sqitch.plan",
    "sqitch/sqitch.plan",
    "hasura/migrations",
    "nhost/migrations",
    "conf/evolutions/default",
  ],
];

export const defaultPlaces = ranks.flat();

export function holdsSchema(root: string, place: string): boolean {
  return filesOf(resolveEntry(root, place)).some(
    (file) => isSqlFile(file) || isCodeMigration(file) || isSqitchFile(file),
  );
}

export function defaultEntry(root: string): string {
  for (const rank of ranks) {
    const found = rank.filter((place) => holdsSchema(root, place));
    const innermost = found.filter((place) => !found.some((other) => other.startsWith(`${place}/`)));
    if (innermost.length > 1) throw severalSchemas(innermost);
    if (innermost[0]) return innermost[0];
  }
  throw noSchema();
}
