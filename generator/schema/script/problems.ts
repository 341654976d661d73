import { shownPath } from "../../files/paths.js";
import type { Diagnostic, DiagnosticError } from "../../model/diagnostic.js";
import type { Location } from "../../model/location.js";
import { failure, reasonOf, warning } from "../problem.js";

export function missingInclude(name: string, location: Location): DiagnosticError {
  return failure(
    "SM5007",
    `The schema includes "${name}", but there is no such file.`,
    "Correct the path. \\ir looks beside the file that it stands in; \\i looks in the project's folder first.",
    location,
  );
}

export function circularInclude(name: string, location: Location): DiagnosticError {
  return failure("SM5007", `"${name}" includes itself.`, "Remove one include from the circle.", location);
}

export function unsupportedCommand(name: string, location: Location): DiagnosticError {
  return failure(
    "SM5008",
    `sqlmap cannot follow the psql command \\${name}.`,
    "Write it in plain SQL (a DO block can test a condition), or apply the schema yourself and set `database` to that server's URL.",
    location,
  );
}

export function shellCommand(location: Location): Diagnostic {
  return warning(
    "SM5009",
    "sqlmap does not run shell commands, so it passed over this one.",
    "If it changes the schema, include its SQL with \\ir instead.",
    location,
  );
}

export function notSql(file: string): DiagnosticError {
  return failure(
    "SM5012",
    `${shownPath(file)} is a binary file, not SQL.`,
    "If it is an archive from pg_dump, turn it into SQL: pg_restore --schema-only --file schema.sql ARCHIVE.",
  );
}

export function nulCharacter(file: string, offset: number): DiagnosticError {
  return failure(
    "SM5012",
    `${shownPath(file)} holds a NUL character, which SQL cannot.`,
    "Remove it. If the file is an archive from pg_dump, turn it into SQL: pg_restore --schema-only --file schema.sql ARCHIVE.",
    { file, start: offset, end: offset + 1 },
  );
}

export function unreadable(file: string, error: unknown): DiagnosticError {
  return failure(
    "SM5013",
    `Cannot read ${shownPath(file)}: ${reasonOf(error)}.`,
    "Check that it exists and that you may read it.",
  );
}

export function unfilledPlaceholders(names: readonly string[], location: Location): DiagnosticError {
  return failure(
    "SM5040",
    `The schema does not load: there is no value for the placeholder ${names.map((name) => `"${name}"`).join(" or ")}.`,
    `Give the value that your migrations run with in the config: ${placeholdersLine(names)}.`,
    location,
  );
}

export function unknownCondition(name: string, location: Location): Diagnostic {
  return warning(
    "SM5041",
    `The placeholder "${name}" has no value, so statements that depend on this condition were left out.`,
    `Give the value that your migrations run with in the config, even if it is empty: ${placeholdersLine([name])}.`,
    location,
  );
}

function placeholdersLine(names: readonly string[]): string {
  return `"placeholders": { ${names.map((name) => `"${name}": "…"`).join(", ")} }`;
}

export function unsupportedTemplate(location: Location): DiagnosticError {
  return failure(
    "SM5042",
    "sqlmap cannot follow this action of a Go template.",
    "Name a dump of a migrated server (pg_dump --schema-only) under `schema`, or set `database` to its URL.",
    location,
  );
}

export function undoHeading(location: Location): Diagnostic {
  return warning(
    "SM5043",
    "What follows this comment looks like a down migration, but sqlmap does not know the mark and applied it.",
    "If it undoes the migration, add the line `-- migrate:down` above it. If not, reword the comment.",
    location,
  );
}
