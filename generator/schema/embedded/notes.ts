// What the loader must remember is kept in the database, so that a snapshot holds it too.

export const NOTES_SCHEMA = "sqlmap_loading";

/** The tables whose rows a refused statement would have written, and the views that could not be made. */
export const LOST_ROWS = `${NOTES_SCHEMA}.lost_rows`;
export const MISSING_VIEWS = `${NOTES_SCHEMA}.missing_views`;

/** SQL that makes one of these tables, unless an earlier note has. */
export const createNotes = (table: string): string =>
  `create schema if not exists ${NOTES_SCHEMA}; create table if not exists ${table} (name text, reason text)`;

/** A query that gives a row if it has been made. */
export const hasNotes = (table: string): string => `select 1 where pg_catalog.to_regclass('${table}') is not null`;
