// A script may build DDL from rows. If a statement that wrote those rows was passed over, that DDL would be wrong.
import type { PGlite } from "@electric-sql/pglite";
import type { Refusal } from "../engine.js";
import { literal } from "./extension-stubs.js";
import { createNotes, hasNotes, LOST_ROWS } from "./notes.js";
import { run } from "./queries.js";

const writtenTable = /\b(?:insert\s+into|update|delete\s+from|merge\s+into)\s+(?:only\s+)?(?:"?\w+"?\.)?"?(\w+)/gi;
const readTable = /\b(?:from|join)\s+(?:only\s+)?(?:"?\w+"?\.)?"?(\w+)/gi;

const namesIn = (sql: string, pattern: RegExp): string =>
  literal(`{${[...sql.toLowerCase().matchAll(pattern)].map(([, name]) => `"${name}"`).join()}}`);

/** SQL that notes the tables which a refused statement would have written. */
export function noteLostRows(sql: string, reason: string): string {
  return `${createNotes(LOST_ROWS)};
    insert into ${LOST_ROWS} select unnest(${namesIn(sql, writtenTable)}::text[]), ${literal(reason)}`;
}

/** A refusal if the script reads a table whose rows are not what they should be. */
export async function refuseLostRows(database: PGlite, script: string): Promise<Refusal | undefined> {
  const notes = await run(database, hasNotes(LOST_ROWS));
  if (!notes.ok || notes.values.length === 0) return undefined;
  const lost = await run(
    database,
    `select format('it builds SQL from the rows of "%s", which an earlier statement could not write: %s', name, reason)
     from ${LOST_ROWS} where name = any(${namesIn(script, readTable)})`,
  );
  const [message] = lost.ok ? lost.values : [];
  return message === undefined ? undefined : { ok: false, code: "55000", message };
}
