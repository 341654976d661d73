import type { ListedRelation, SchemaListing } from "../../model/listing.js";
import { identifierOf } from "../default-type.js";

/** Where migration tools keep their own records. Whether these exist depends on how the schema was loaded. */
const TOOL_TABLES = new Set(
  `__diesel_schema_migrations __drizzle_migrations _prisma_migrations _sqlx_migrations alembic_version
  ar_internal_metadata atlas_schema_revisions databasechangelog databasechangeloglock django_migrations
  flyway_schema_history goose_db_version gorp_migrations knex_migrations knex_migrations_lock kysely_migration
  kysely_migration_lock pgmigrations refinery_schema_history schema_migrations schemaversion`.split(/\s+/),
);
const TOOL_SCHEMAS = ["graphile_migrate", "sqitch", "supabase_migrations"];

/** The embedded database has only stand-ins for these, with some of their columns. */
const SUPABASE_SCHEMAS = ["auth", "realtime", "storage", "supabase_functions", "vault"];

export interface NamedRelation {
  readonly relation: ListedRelation;
  readonly rowName: string;
  /** Only for a table. */
  readonly newName: string | undefined;
}

/** The relations that get types, with the names of those. docs/tables.md has the rules. */
export function namedRelations(listing: SchemaListing): NamedRelation[] {
  const relations = ownRelations(listing).sort((a, b) => Number(b.isVisible) - Number(a.isVisible));
  const wanted = relations.map(({ schema, name, isVisible }) =>
    identifierOf(isVisible ? name : `${schema}_${name}`, "PascalCase"),
  );
  const taken = new Set<string>();
  // No name in PascalCase ends in an underscore and a number, so a numbered one takes no other's place.
  const claim = (name: string): string => {
    let free = name;
    for (let number = 2; taken.has(free); number++) free = `${name}_${number}`;
    taken.add(free);
    return free;
  };
  const rowNames = wanted.map(claim);
  return relations.map((relation, index) => ({
    relation,
    rowName: rowNames[index]!,
    newName: relation.kind === "table" ? claim(`New${rowNames[index]}`) : undefined,
  }));
}

function ownRelations({ relations, routines }: SchemaListing): ListedRelation[] {
  const has = (schema: string, name: string): boolean =>
    routines.some((routine) => routine.schema === schema && routine.name === name);
  const isSupabase = has("auth", "uid") && has("storage", "foldername");
  const foreignSchemas = [...TOOL_SCHEMAS, ...(isSupabase ? SUPABASE_SCHEMAS : [])];
  return relations.filter(
    ({ kind, schema, name }) => kind !== "partition" && !TOOL_TABLES.has(name) && !foreignSchemas.includes(schema),
  );
}
