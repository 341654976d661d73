import type { PgType } from "../../model/pg-type.js";
import { error, quoted, warning, type Problem } from "../problems/problem.js";

export function unknownFields(subject: string, label: string): Problem {
  return error(
    "SM4080",
    `${subject}: "${label}" is an anonymous record whose fields the build cannot find, or that the statement also uses elsewhere.`,
    "Make it where it is selected, from a table's or a subquery's whole row: array(select x from (select id, name from …) x).",
  );
}

export function readInTwoWays(subject: string, label: string): Problem {
  return error(
    "SM4081",
    `${subject}: "${label}" is read as an object and also as something else.`,
    "Select it twice, under two labels.",
  );
}

export function foldInRecord(subject: string, label: string): Problem {
  return error(
    "SM4082",
    `${subject}: a collection inside "${label}" takes labelled columns, but the rows of a record are not folded.`,
    "Give the collection a field of its own: array(select c from …) as name.",
  );
}

export function innerSet(subject: string, label: string): Problem {
  return error(
    "SM4083",
    `${subject}: an inner dimension of "${label}" is declared as a Set of objects.`,
    "Declare it as an array.",
  );
}

export function nullElement(subject: string, label: string, reason: string, isAggregated: boolean): Problem {
  return warning(
    "SM4084",
    `${subject}: "${label}" can hold a NULL in place of a row, because ${reason}.`,
    isAggregated
      ? "Write coalesce(array_agg(c) filter (where c.id is not null), '{}'), or use a subquery: array(select c from …)."
      : 'Use an inner join, or add "| null" to the type of the elements.',
  );
}

export function missingFields(subject: string, name: string, type: PgType, fields: readonly string[]): Problem {
  return error(
    "SM3070",
    `${subject}: :${name} has no property for ${quoted(fields)} of ${type.display}, and a composite value is written whole.`,
    "Add the properties, or assign single fields: set home.city = :city.",
  );
}

export function lostProperty(subject: string, name: string, type: PgType): Problem {
  return warning(
    "SM3071",
    `${subject}: ${type.display} has no field for :${name}, so it would not be stored.`,
    "Name its field with @ColumnName, or leave it out with @Ignore or Omit<…>.",
  );
}

export function unwritableRecord(subject: string, name: string): Problem {
  return error(
    "SM3072",
    `${subject}: :${name} cannot be written as a composite value: its place has no named type, or it is not always an object.`,
    `Cast it to a composite type, as in :${name}::address, and declare it as one object type.`,
  );
}

export function copiedRecord(subject: string, column: string): Problem {
  return error(
    "SM3073",
    `${subject}: COPY takes the fields of "${column}" by position, and would mix them up if the type's order changed.`,
    "Use @SqlBatch with insert into table :items, which writes them by name.",
  );
}
