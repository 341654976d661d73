import type { DiagnosticError } from "../../model/diagnostic.js";
import { failure } from "../problem.js";

export function malformedUrl(): DiagnosticError {
  return failure(
    "SM5020",
    "The value of `database` is not a PostgreSQL URL. It is not shown here, as it may hold a password.",
    "Write it as postgres://user:password@host:5432/name. In the password, write / as %2F, ? as %3F, # as %23 and @ as %40.",
  );
}

export function cannotConnect(server: string, reason: string): DiagnosticError {
  return failure(
    "SM5021",
    `Cannot connect to ${server}: ${reason}.`,
    "Check that the server is running, and the URL's host, port, user, password and database name. Without `database`, sqlmap describes against your schema files.",
  );
}

export function serverTooOld(server: string, version: string): DiagnosticError {
  return failure(
    "SM5022",
    `sqlmap needs PostgreSQL 15 or later, but ${server} runs ${version}.`,
    "Use a newer server, or save this one's schema with `pg_dump --schema-only` and name that file under `schema`.",
  );
}

export function stoppedAnswering(server: string, reason: string): DiagnosticError {
  return failure(
    "SM5023",
    `No answer came from ${server}: ${reason}.`,
    "Check that the server is still running and that no migration holds its tables locked, then run sqlmap again.",
  );
}
