import type { PgType } from "../../model/pg-type.js";
import { didYouMean } from "../../model/suggest.js";
import type { TypeUse } from "../../model/types.js";
import { error, list, type Problem, quoted, warning } from "./problem.js";

export function unknownParameter(
  subject: string,
  name: string,
  known: readonly string[],
  objects: readonly string[],
): Problem {
  const prefixes = objects.length > 1 ? ` With several objects, write the prefix: :${objects[0]}.${name}.` : "";
  const choices = known.length > 0 ? `There are: ${known.join(", ")}.` : "Add it to the method.";
  const problem = error(
    "SM3001",
    `${subject} has no parameter "${name}".`,
    `${didYouMean(name, known)}${choices}${prefixes}`,
  );
  return { ...problem, misspelt: { name, known } };
}

export function unknownProperty(
  subject: string,
  owner: string,
  use: TypeUse,
  name: string,
  known: readonly string[],
): Problem {
  const remedy =
    known.length > 0
      ? `${didYouMean(name, known)}There are: ${known.join(", ")}.`
      : "Bind the value whole, or pass the part as a parameter of its own.";
  const problem = error(
    "SM3002",
    `${subject}: :${owner} (${use.text}) has no property "${name}" that can be bound.`,
    remedy,
  );
  return { ...problem, misspelt: { name, known } };
}

export function ambiguousProperty(subject: string, name: string, properties: readonly string[]): Problem {
  return error("SM3003", `${subject}: "${name}" could mean ${list(properties)}.`, "Use the property's own name.");
}

export function unusedParameter(subject: string, name: string): Problem {
  return warning(
    "SM3004",
    `${subject} never uses its parameter "${name}".`,
    `Write :${name} in the SQL, remove the parameter, or start its name with "_".`,
  );
}

export function parameterMismatch(subject: string, name: string, use: TypeUse, type: PgType, waysOut: string): Problem {
  return error("SM3005", `${subject}: :${name} is ${use.text}, which cannot be bound as ${type.display}.`, waysOut);
}

export function untypedParameter(subject: string, name: string, use: TypeUse, remedy: string): Problem {
  return error(
    "SM3006",
    `${subject}: PostgreSQL cannot tell the type of :${name} here, and it is ${use.text}, not text.`,
    remedy,
  );
}

export function pluckIntoScalar(subject: string, name: string, owner: string): Problem {
  return error(
    "SM3007",
    `${subject}: :${name} takes a value from each element of ${owner}, but the SQL wants one value here.`,
    `Write "in (:${name})", or use @SqlBatch to run the statement for each element.`,
  );
}

/** `optional` is the parameter or property on the splice's path that may be missing. */
export function openSplice(subject: string, name: string, use: TypeUse, optional?: string): Problem {
  const required = `Make ${optional} required, with no ?, null or undefined, and let callers pass the default text.`;
  const declare = `Declare the texts of ${name}, such as "name" | "year desc". Only a value, never a name or a sort order, can be bound as :${name}.`;
  const hasTexts = use.type.kind === "literals" || use.type.kind === "entity";
  return error(
    "SM3008",
    `${subject}: {{${name}}} is ${use.text}${optional ? ", and may be missing" : ""}. Only a required union of string literals can become SQL.`,
    !optional ? declare : hasTexts ? required : `${required} ${declare}`,
  );
}

export function tooManyVariants(subject: string, count: number, limit: number): Problem {
  return error(
    "SM3009",
    `${subject}: its splices give ${count} variants, and a statement may have ${limit}.`,
    "Split the method, or turn a splice into a bound value with CASE.",
  );
}

export function batchWithoutItems(subject: string): Problem {
  return error(
    "SM3010",
    `${subject} is a batch without an array parameter.`,
    "Pass the items as an array or as one Set, or use @SqlUpdate.",
  );
}

export function batchItemAsArray(subject: string, name: string): Problem {
  return error(
    "SM3011",
    `${subject}: a batch takes one element of ${name} at a time, but the SQL wants the whole array here.`,
    `Add @SingleValue("${name}").`,
  );
}

export function copySource(subject: string): Problem {
  return error(
    "SM3012",
    `${subject}: @SqlCopy needs exactly one parameter, which holds the objects to load.`,
    "Declare it as T[], Iterable<T> or AsyncIterable<T>, where T is an object type.",
  );
}

export function copyUnknownColumn(subject: string, column: string, table: string, known: readonly string[]): Problem {
  return error(
    "SM3013",
    `${subject}: ${table} has no column "${column}" that COPY can load, or it is listed twice.`,
    `${didYouMean(column, known)}There are: ${known.join(", ")}.`,
  );
}

export function copyWithoutProperty(subject: string, columns: readonly string[], type: string): Problem {
  return error(
    "SM3014",
    `${subject}: ${type} has no property for ${quoted(columns)}.`,
    "Add a property of that name, or give one a @ColumnName.",
  );
}

export function copyOverDefault(subject: string, property: string, column: string, table: string): Problem {
  return error(
    "SM3015",
    `${subject}: ${property} is optional, and COPY would write NULL for it instead of the default of "${column}".`,
    `List the columns to load: @SqlCopy(${JSON.stringify(table)}, { columns: […] }). Or make the property required.`,
  );
}

export function copyWithoutRequired(subject: string, columns: readonly string[]): Problem {
  return warning(
    "SM3016",
    `${subject} loads nothing into ${quoted(columns)}, which is NOT NULL and has no default.`,
    "Add a property for it, unless a trigger fills it.",
  );
}
