import path from "node:path";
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

const useMigratedServer =
  "Set `database` to the URL of a migrated server, or name a dump of it (pg_dump --schema-only) under `schema`.";

export function codeMigrations(files: readonly string[]): DiagnosticError {
  const [subject, they] =
    files.length === 1 ? ["is a migration", "this migration changes"] : ["are migrations", "they change"];
  return failure(
    "SM5004",
    `${listed(files)} ${subject} written in code, and sqlmap applies only SQL.`,
    `${useMigratedServer} If ${they} only data, name the others with a glob that ends in *.sql.`,
  );
}

export function compiledMigrationsLeftOut(files: readonly string[], entries: readonly string[]): Diagnostic {
  return warning(
    "SM5044",
    `The schema lacks what is migrated in code, since sqlmap applies only SQL: ${listed(files)}.`,
    `${useMigratedServer} If the code changes only data, say so in the config: "schema": ${JSON.stringify(entries)}.`,
  );
}

/** The folder is named once for files that share it, and a project that is all code is not listed whole. */
function listed(files: readonly string[]): string {
  const names = files.map((file, index) =>
    path.dirname(file) === path.dirname(files[index - 1] ?? "") ? path.basename(file) : shownPath(file),
  );
  return names.length > 30 ? `${names.slice(0, 30).join(", ")} and ${names.length - 30} more` : names.join(", ");
}

export function missingDeployScript(plan: string, change: string): DiagnosticError {
  return failure(
    "SM5045",
    `${shownPath(plan)} lists "${change}", which has no deploy script.`,
    "Restore the script from version control, or take the change out of the plan.",
  );
}

export function undoStepsLeftOut(files: readonly string[]): Diagnostic {
  return warning(
    "SM5046",
    `sqlmap left out what looks like undo steps: ${listed(files)}.`,
    'If that is right, exclude them with a "!" entry under `schema`. If not, name each there as an entry of its own.',
  );
}

export function brokenJournal(journal: string, fault: string): DiagnosticError {
  return failure(
    "SM5005",
    `Drizzle's journal ${shownPath(journal)} ${fault}.`,
    "Restore the migration folder from version control, or mend the journal by hand; a merge often leaves it so.",
  );
}

/** One warning for each file directly in `folder`, and one for each of its subfolders. */
export function leftOut(files: readonly string[], folder: string, reason: string): Diagnostic[] {
  const placeOf = (file: string): string => path.join(folder, path.relative(folder, file).split(path.sep)[0]!);
  return [...new Set(files.map(placeOf))].map((place) => {
    const group = files.filter((file) => placeOf(file) === place);
    const [subject, it, migration] =
      group.length === 1
        ? [`${shownPath(group[0]!)} is`, "it", "a migration"]
        : [`${group.length} files in ${shownPath(place)} are`, "they", "migrations"];
    const object = group.length === 1 ? "it" : "them";
    return warning(
      "SM5006",
      `${subject} not part of the schema: ${reason}.`,
      `If ${it} should be, make ${object} ${migration} like the others. If not, exclude ${object} with a "!" entry under \`schema\`.`,
    );
  });
}
