import { DiagnosticError } from "../../model/diagnostic.js";
import type { SchemaListing } from "../../model/listing.js";
import { loadParser } from "../../sql/parser.js";
import { type Cursor, cursorAt, type FileContext } from "../context.js";
import { type Subject, subjectAt } from "./subject.js";

export interface Named {
  readonly cursor: Cursor;
  readonly subject: Subject;
  readonly listing: SchemaListing;
}

/** What the SQL names at an offset of the file. Nothing while the schema does not load, which has its own diagnostic. */
export async function namedAt(context: FileContext, at: number): Promise<Named | undefined> {
  const cursor = cursorAt(context, at);
  if (!cursor) return undefined;
  const listing = await context.insight.describer?.listing().catch((error: unknown) => {
    if (!(error instanceof DiagnosticError)) throw error;
    return undefined;
  });
  const subject = listing && subjectAt(cursor.sql.text, cursor.offset, listing, await loadParser());
  return subject && { cursor, subject, listing };
}
