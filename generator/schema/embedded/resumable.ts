import type { PGlite } from "@electric-sql/pglite";
import type { Step } from "../script/step.js";

const customSetting = /\b(?:set\s+(?:local\s+|session\s+)?"?|set_config\s*\(\s*'+)(\w+(?:\.\w+)+)/gi;

const changedByRestart = `
  select from pg_catalog.pg_class
  where case when relpersistence = 'u' and relkind in ('r', 'S') then pg_catalog.pg_relation_size(oid) > 0 end
  union all select from pg_catalog.pg_file_settings where sourcefile like '%.auto.conf'
  union all select from pg_catalog.unnest($1::text[]) name where pg_catalog.current_setting(name, true) is not null`;

/**
 * Whether later steps would find a snapshot just as they find this database, which has run `steps`. A restart empties
 * unlogged tables and sequences, applies ALTER SYSTEM, and forgets custom settings, whose names outlast DISCARD ALL.
 */
export async function isResumable(database: PGlite, steps: readonly Step[]): Promise<boolean> {
  const settings = steps.flatMap(({ sql }) => [...sql.matchAll(customSetting)].map((match) => match[1]));
  return (await database.query(changedByRestart, [settings])).rows.length === 0;
}
