import type { SqlProblem } from "../model/description.js";
import type { DiagnosticCode } from "../model/diagnostic.js";
import type { Span } from "../model/location.js";
import { type ParameterUse, replacing, written } from "../model/parameter-use.js";
import { invisibleAdvice, showInvisible } from "./invisible-characters.js";

function problem(code: DiagnosticCode, message: string, remedy: string, span?: Span): SqlProblem {
  return { code, severity: "error", message, remedy, ...(span && { span }) };
}

export function refused(message: string, remedy: string, span: Span | undefined): SqlProblem {
  return problem("SM2001", `PostgreSQL refuses the statement: ${message}.`, remedy, span);
}

export function syntaxError(message: string, span: Span): SqlProblem {
  return problem(
    "SM2002",
    `The SQL does not parse: ${showInvisible(message)}.`,
    invisibleAdvice(message) ?? "Correct the SQL at this place, or just before it.",
    span,
  );
}

export function misplacedParameter(use: ParameterUse, remedy: string): SqlProblem {
  return problem("SM2003", `The parameter ${written(use)} cannot stand here.`, remedy, use.span);
}

export function foreignParameter(text: string, name: string | undefined, span: Span): SqlProblem {
  const asSplice = /^(<|\$\{)/.test(text)
    ? ` For a name or a keyword, splice a union of string literals: {{${name}}}.`
    : "";
  const remedy = name ? replacing(text, `:${name}`) + asSplice : "Name the method's parameter instead, as in :id.";
  return problem("SM2014", `${text} is how another tool writes a parameter.`, remedy, span);
}

export function positionalParameter(text: string, span: Span): SqlProblem {
  return problem(
    "SM2004",
    `The SQL has the positional parameter ${text}.`,
    "Name the method's parameter instead, as in :id.",
    span,
  );
}

export function severalStatements(span: Span): SqlProblem {
  return problem(
    "SM2005",
    "The SQL holds more than one statement.",
    "Give each a method of its own and call them in a transaction, or join them with WITH.",
    span,
  );
}

export function emptyStatement(): SqlProblem {
  return problem("SM2006", "The SQL is empty.", "Write a statement after the annotation.");
}

export function longLabel(label: string, span: Span): SqlProblem {
  return problem(
    "SM2007",
    `The label "${label}" has ${Buffer.byteLength(label)} bytes, and PostgreSQL cuts a name at 63.`,
    "Shorten it. A nested column needs only its own namespace, as in song$id, or a table alias in place of a label.",
    span,
  );
}

export function transactionControl(span: Span): SqlProblem {
  return problem(
    "SM2008",
    "A statement cannot control the transaction, because the next call may run on another connection.",
    "Use db.transaction(…) or @Transaction. One inside another is a savepoint.",
    span,
  );
}

export function copyStatement(span: Span): SqlProblem {
  return problem(
    "SM2009",
    "COPY cannot run as a statement.",
    'Load rows with @SqlCopy("table"), or read them with a query that returns an AsyncIterable.',
    span,
  );
}

export function rowInList(use: ParameterUse): SqlProblem {
  return problem(
    "SM2010",
    `The list ${written(use)} is compared with a row, but a list holds single values.`,
    `Take an array of each property, as in (id, name) in (select * from unnest(${written(use)}.id::integer[], ${written(use)}.name::text[])).`,
    use.span,
  );
}

export function orderByParameter(use: ParameterUse): SqlProblem {
  return problem(
    "SM2011",
    `ORDER BY ${written(use)} sorts by a constant, which leaves the rows in no order.`,
    `Write {{${use.path.join(".")}}}, and declare it as a required union of string literals, such as "name" | "year desc".`,
    use.span,
  );
}

export function unknownTable(name: string, suggestion: string): SqlProblem {
  return problem(
    "SM2012",
    `The schema has no table ${name}.`,
    `${suggestion}Name it as SQL does: item, shop.item, or "Item" in double quotes if it has capitals.`,
  );
}

export function notCopyable(name: string): SqlProblem {
  return problem(
    "SM2013",
    `COPY cannot load ${name}, which is not a table.`,
    "Name a table, or use @SqlBatch with an INSERT.",
  );
}
