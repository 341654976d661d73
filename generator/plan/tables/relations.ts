import { isHistoryTable } from "../../model/history-tables.js";
import type { ListedRelation, SchemaListing } from "../../model/listing.js";
import { identifierOf } from "../default-type.js";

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
  return relations.filter(({ kind, schema, name, columns }) => {
    if (kind === "partition" || (isSupabase && SUPABASE_SCHEMAS.includes(schema))) return false;
    // Whether a history table exists depends on how the schema was loaded.
    const columnNames = columns.map((column) => column.name);
    return !isHistoryTable(schema, name, columnNames);
  });
}
