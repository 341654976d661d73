import type { ListedRelation, ListedRoutine, SchemaListing } from "../model/listing.js";
import { FIRST_USER_ID } from "./catalog-queries.js";
import { NOTES_SCHEMA } from "./embedded/notes.js";
import type { Engine } from "./engine.js";

const RELATIONS = `
  select n.nspname::text as schema, c.relname::text as name, pg_catalog.pg_table_is_visible(c.oid) as "isVisible",
    (select description from pg_catalog.pg_description
      where objoid = c.oid and classoid = c.tableoid and objsubid = 0) as comment,
    case when c.relkind in ('v', 'm') then 'view' when c.relispartition then 'partition' else 'table' end as kind,
    (select coalesce(json_agg(json_build_object(
        'name', attname, 'type', pg_catalog.format_type(atttypid, atttypmod), 'notNull', attnotnull, 'comment', description
      ) order by attnum), '[]')
      from pg_catalog.pg_attribute
        left join pg_catalog.pg_description on objoid = attrelid and classoid = c.tableoid and objsubid = attnum
      where attrelid = c.oid and attnum > 0 and not attisdropped) as columns
  from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  where c.relkind in ('r', 'p', 'v', 'm', 'f') and c.oid >= ${FIRST_USER_ID} and c.relpersistence <> 't'
    and n.nspname <> '${NOTES_SCHEMA}'
    and not exists (select from pg_catalog.pg_depend where classid = c.tableoid and objid = c.oid and deptype = 'e')
  order by n.nspname collate "C", c.relname collate "C"`;

// PostgreSQL describes the functions behind its operators and types in these words.
const ROUTINES = `
  select n.nspname::text as schema, p.proname::text as name, n.nspname = any(pg_catalog.current_schemas(true)) as "isVisible",
    min(d.description) as comment, bool_and(p.oid < ${FIRST_USER_ID}) as "isBuiltIn",
    json_agg(format('(%s) → %s', pg_catalog.pg_get_function_arguments(p.oid), pg_catalog.pg_get_function_result(p.oid))
      order by p.oid) as signatures
  from pg_catalog.pg_proc p join pg_catalog.pg_namespace n on n.oid = p.pronamespace
    left join pg_catalog.pg_description d on d.objoid = p.oid and d.classoid = p.tableoid
  where p.prorettype not in ('internal'::regtype, 'trigger'::regtype, 'cstring'::regtype)
    and not p.proargtypes::oid[] && array['internal'::regtype, 'cstring'::regtype]::oid[]
    and (p.oid >= ${FIRST_USER_ID} or d.description !~ '^(implementation of|I/O|aggregate (transition|final|combine)|hash|less-equal-greater)')
  group by n.nspname, p.proname order by 1, 2`;

export async function readListing(engine: Engine): Promise<SchemaListing> {
  return {
    relations: await engine.query<ListedRelation>(RELATIONS),
    routines: await engine.query<ListedRoutine>(ROUTINES),
  };
}
