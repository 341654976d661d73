import { shownPath } from "../../files/paths.js";
import type { Diagnostic, DiagnosticError } from "../../model/diagnostic.js";
import { failure, warning } from "../problem.js";

export function noSchema(): DiagnosticError {
  return failure(
    "SM5001",
    "Found no schema: the project has neither a schema.sql nor one of the usual migration folders.",
    "Write your CREATE TABLE statements in schema.sql, or name your SQL files or migration folder under `schema` in the config (or with --schema), or set `database` to a server's URL.",
  );
}

export function severalSchemas(candidates: readonly string[]): DiagnosticError {
  return failure(
    "SM5002",
    `The schema could be in more than one place: ${candidates.join(", ")}.`,
    `Say which in the config, as in schema: "${candidates[0]}", or with --schema.`,
  );
}

export function nothingMatches(entry: string, suggestion: string): DiagnosticError {
  return failure(
    "SM5003",
    `The schema path "${entry}" leads to no SQL file to apply.`,
    `${suggestion}Correct \`schema\` in the config, or --schema. It takes SQL files, globs and migration folders.`,
  );
}

export function codeMigration(file: string): DiagnosticError {
  return failure(
    "SM5004",
    `${shownPath(file)} is a migration written in code, and sqlmap applies only SQL.`,
    "Set `database` to the URL of a migrated server, or name a dump of it (pg_dump --schema-only) under `schema`. If this migration changes only data, name the others with a glob that ends in *.sql.",
  );
}

export function brokenJournal(journal: string, fault: string): DiagnosticError {
  return failure(
    "SM5005",
    `Drizzle's journal ${shownPath(journal)} ${fault}.`,
    "Restore the migration folder from version control, or mend the journal by hand; a merge often leaves it so.",
  );
}

export function leftOut(file: string, reason: string): Diagnostic {
  return warning(
    "SM5006",
    `${shownPath(file)} is not part of the schema: ${reason}.`,
    'If it should be, make it a migration like the others. If not, exclude it with a "!" entry under `schema`.',
  );
}
