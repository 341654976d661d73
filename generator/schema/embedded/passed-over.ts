// What the embedded database remembers of the things that it lacks, so that a DAO's error can name them.
import type { Engine } from "../engine.js";
import { literal, stubComment } from "./extension-stubs.js";
import { createNotes, hasNotes, MISSING_VIEWS } from "./notes.js";

export const useLiveDatabase =
  "set `database` in the config (or pass --database) to the URL of a server that has the schema.";

export const STUBBED_EXTENSIONS = `
  select extname::text as name from pg_catalog.pg_extension
  where pg_catalog.obj_description(oid, 'pg_extension') = '${stubComment}' order by 1`;

/** SQL that notes a view which cannot be made. An earlier definition would be wrong, so it goes, with its dependents. */
export function noteMissingView(view: string, reason: string): string {
  return `${createNotes(MISSING_VIEWS)};
    do $sqlmap$ declare earlier text[] := array(select relname from pg_class where relkind in ('v', 'm')); begin
      if (select relkind = 'v' from pg_class where oid = to_regclass(${literal(view)})) then drop view ${view} cascade; end if;
      insert into ${MISSING_VIEWS}
      select unnest(earlier || (parse_ident(${literal(view)}))[cardinality(parse_ident(${literal(view)}))]), ${literal(reason)}
      except select relname, ${literal(reason)} from pg_class where relkind in ('v', 'm');
    end $sqlmap$`;
}

/** The remedy for a missing object that may be an extension's. Nothing where no extension is stubbed. */
export async function extensionRemedy(engine: Engine, relation?: string): Promise<string | undefined> {
  const names = (await engine.query<{ name: string }>(STUBBED_EXTENSIONS)).map(({ name }) => `"${name}"`);
  if (names.length === 0) return undefined;
  const lack = `the embedded database lacks the extension${names.length > 1 ? "s" : ""} ${names.join(", ")}`;
  const reason = relation === undefined ? undefined : await reasonForMissingView(engine, relation);
  return reason === undefined
    ? `Note that ${lack}. If the statement needs what is lacking, ${useLiveDatabase}`
    : `The view "${relation}" could not be made (${reason}), since ${lack}. To use it, ${useLiveDatabase}`;
}

async function reasonForMissingView(engine: Engine, name: string): Promise<string | undefined> {
  const notes = await engine.query(hasNotes(MISSING_VIEWS));
  if (notes.length === 0) return undefined;
  const query = `select reason from ${MISSING_VIEWS} where name = $1`;
  return (await engine.query<{ reason: string }>(query, [name])).at(-1)?.reason;
}
