import type { JsonCodec } from "./json-codec.js";

type ScalarTypeName =
  | "bool"
  | "bytea"
  | "name"
  | `int${2 | 4 | 8}`
  | `float${4 | 8}`
  | "numeric"
  | "text"
  | "bpchar"
  | "varchar"
  | "date"
  | "timestamp"
  | "timestamptz"
  | "uuid"
  | "json"
  | "jsonb";

/** The built-in types that sqlmap converts, as `pg_type` names them. */
export type TypeName = ScalarTypeName | `${ScalarTypeName | "box"}[]`;

/** A value in PostgreSQL's text format, or NULL. */
export type Parameter = string | null;

/** The parameters of one item of a batch, with its text if that is not the statement's. */
export type Item = readonly Parameter[] & { readonly sql?: string };

/** Encodes a call's arguments. It runs at once, so that later changes to the arguments do not count. */
export type Bind = (json: JsonCodec) => readonly Parameter[];

/**
 * A result column as the build saw it: its label, and its type unless nothing reads it. The type is a name, the id of
 * a built-in type that has no name here, or "custom" for a user-defined one, whose id differs between databases.
 * "binary" marks one that may arrive in that format: text, a record, or one that is only read as a number or a Date.
 */
export type Column = readonly [
  label: string,
  type?: TypeName | "record" | "record[]" | number | "custom",
  format?: "binary",
];

export interface Statement {
  /** For errors and tracing: `MovieDao.find`. */
  readonly name: string;
  readonly sql: string;
  /** Absent where the rows are not read, or are read by label. */
  readonly columns?: readonly Column[];
  /** How earlier releases mark the columns that may arrive in the binary format: by position. */
  readonly binary?: readonly number[];
}

/** A result column as the server describes it. */
export interface Field {
  readonly label: string;
  readonly typeId: number;
}
