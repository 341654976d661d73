// Warnings about unused columns and unfilled properties.
import type { ResultColumn } from "../../model/description.js";
import type { TypeUse } from "../../model/types.js";
import { list, type Problem, warning } from "./problem.js";

export function mismatchedColumn(
  subject: string,
  column: ResultColumn,
  target: string,
  use: TypeUse,
  remedy: string,
): Problem {
  const source = `column "${column.label}" is ${column.type.display}`;
  return warning(
    "SM4028",
    `${subject}: ${source}, which cannot be read as ${use.text}, so ${target} is left unfilled.`,
    remedy,
  );
}

export function unfilledProperty(subject: string, target: string, sources: readonly string[], remedy: string): Problem {
  return warning("SM4029", `${subject} leaves ${target} unfilled, while nothing takes ${list(sources)}.`, remedy);
}

export function unusedLabel(subject: string, label: string): Problem {
  return warning(
    "SM4030",
    `${subject}: nothing takes the label "${label}".`,
    "Give the result a property of that name, or remove the column. If the statement needs it, start its label with _.",
  );
}

export function unselectedRecursion(subject: string, target: string, value: string, prefix: string): Problem {
  return warning(
    "SM4031",
    `${subject} selects no columns for ${target} at ${prefix}, so it is ${value} there whatever the database holds.`,
    "Make the property optional, so that it is left out where it is not selected.",
  );
}

export function splitKey(subject: string, { label }: ResultColumn, cause: "citext" | "collation"): Problem {
  const [reason, remedy] =
    cause === "citext"
      ? [
          "is citext that cannot be selected again in lower case",
          "Compute it in a subquery, and select it as a plain column.",
        ]
      : ["refers to a key under a nondeterministic collation", "Select the key from the table that it refers to."];
  return warning(
    "SM4032",
    `${subject} folds by "${label}", which ${reason}, so two spellings of one key give two objects.`,
    remedy,
  );
}
