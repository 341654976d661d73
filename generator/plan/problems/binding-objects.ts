import { elementOf } from "../../model/properties.js";
import { didYouMean } from "../../model/suggest.js";
import type { TypeUse } from "../../model/types.js";
import { error, type Problem, quoted, warning } from "./problem.js";

const lastOf = (path: string): string => path.slice(path.lastIndexOf(".") + 1);
const omitting = (path: string): string => `leave it out of the type with Omit<…, ${JSON.stringify(lastOf(path))}>`;

export function notAnObject(subject: string, parameter: string, use: TypeUse): Problem {
  return error(
    "SM3050",
    `${subject}: ${parameter} is ${use.text}, but only an object with declared properties can be written whole.`,
    elementOf(use)
      ? "To write each element, use @SqlBatch and pass them as an array parameter."
      : `Declare a property for each column, or name the column: (name) values (${parameter}), set name = ${parameter}.`,
  );
}

export function objectByVariant(subject: string, path: string): Problem {
  return error(
    "SM3059",
    `${subject}: ${path} has another type in each variant of its union, so it cannot be written whole.`,
    "Pass it as a parameter of its own, or give it the same named type in every variant.",
  );
}

export function propertyWithoutColumn(subject: string, path: string, table: string, free: readonly string[]): Problem {
  return error(
    "SM3051",
    `${subject}: ${table} has no column for ${path}.`,
    `${didYouMean(lastOf(path), free)}Give the property a @ColumnName, or ${omitting(path)}.`,
  );
}

export function generatedColumn(subject: string, path: string, column: string): Problem {
  return error(
    "SM3052",
    `${subject}: ${path} would be written to "${column}", which the database generates.`,
    `Pass it apart if the SQL needs it, and ${omitting(path)}.`,
  );
}

export function requiredColumns(subject: string, table: string, columns: readonly string[]): Problem {
  return error(
    "SM3053",
    `${subject}: the object has no property for ${quoted(columns)}, which ${table} requires and no default or trigger fills.`,
    "Add a property for each, or give the column a default in the schema.",
  );
}

export function assignedTwice(subject: string, path: string, column: string): Problem {
  return error(
    "SM3054",
    `${subject}: ${path} assigns "${column}", and so does the rest of the SET list.`,
    `Remove the other assignment, or ${omitting(path)}.`,
  );
}

export function nothingToWrite(subject: string, table: string): Problem {
  return error(
    "SM3055",
    `${subject}: the object has no property for any column of ${table}.`,
    "Declare a property for each column to write.",
  );
}

export function severalColumns(subject: string, path: string, columns: readonly string[]): Problem {
  return error("SM3056", `${subject}: ${path} matches the columns ${quoted(columns)}.`, "Choose one with @ColumnName.");
}

export function changedKey(subject: string, path: string, column: string): Problem {
  return warning(
    "SM3057",
    `${subject}: ${path} can change the primary key ${column}.`,
    `Find the row by it, with "where ${column} = :${path}" and the property required, or ${omitting(path)}.`,
  );
}

export function initializedPatch(subject: string, path: string, type: string): Problem {
  return warning(
    "SM3058",
    `${subject}: ${path} has an initializer, so it is always present and overwrites what is stored.`,
    `Remove the initializer and make the property optional, or take Partial<${type}> and pass a plain object.`,
  );
}
