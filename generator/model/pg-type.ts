import type { RecordFacts } from "./record-facts.js";

/** A PostgreSQL type. A domain is its base type, but for `display`. Plain JSON, so that it can be cached. */
export type PgType = {
  /** As SQL spells it: `integer`, `mood[]`. */
  readonly display: string;
  /** Only for a built-in type, whose id is the same in every database. */
  readonly oid?: number;
  /** Only for a composite type, a table's row type included. */
  readonly fields?: readonly { readonly name: string; readonly type: PgType }[];
  /** The relation that holds those fields, as SQL spells it. */
  readonly relation?: string;
  /** For a row value that the statement itself makes. An anonymous record then has `fields` too. */
  readonly made?: RecordFacts;
  /** Only for a range type: the type of its bounds. */
  readonly subtype?: PgType;
  /** Only for a multirange type. */
  readonly range?: PgType;
  /** Only for json and jsonb in a database with pgvector, whose vectors `to_json` turns into strings. */
  readonly mayHoldVectors?: true;
} & (
  | { readonly kind: "scalar"; /** `pg_type.typname`: `int4`, `citext`. */ readonly name: string }
  | { readonly kind: "enum"; readonly labels: readonly string[] }
  | { readonly kind: "array"; readonly element: PgType; readonly delimiter: string }
);

/** The names of the fields of the composite values that a type holds, at any depth. */
export function fieldNamesIn(type: PgType): string[] {
  if (type.kind === "array") return fieldNamesIn(type.element);
  return type.fields?.flatMap((field) => [field.name, ...fieldNamesIn(field.type)]) ?? [];
}
