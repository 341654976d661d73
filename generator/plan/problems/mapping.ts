import type { ResultColumn } from "../../model/description.js";
import { didYouMean } from "../../model/suggest.js";
import type { TypeUse } from "../../model/types.js";
import { error, list, type Problem, warning } from "./problem.js";

export function missingColumn(subject: string, target: string, remedy: string): Problem {
  return error("SM4001", `${subject} selects no column for ${target}.`, remedy);
}

export function columnMismatch(
  subject: string,
  column: ResultColumn,
  target: string,
  use: TypeUse,
  waysOut: string,
): Problem {
  const source = `column "${column.label}" is ${column.type.display}`;
  return error("SM4002", `${subject}: ${source}, which cannot be read as ${use.text} for ${target}.`, waysOut);
}

export function nullableColumn(
  subject: string,
  column: ResultColumn,
  target: string,
  use: TypeUse,
  reason: string,
  isElement = false,
): Problem {
  const place = isElement ? "the type of each element" : "the type";
  return error(
    "SM4003",
    `${subject}: column "${column.label}" can be NULL, because ${reason}; but ${target} is ${use.text}.`,
    `Add "| null" to ${place}, use COALESCE, or promise that it never is with @NotNull(${JSON.stringify(column.label)}).`,
  );
}

export function absentChild(subject: string, target: string, label: string, reason: string): Problem {
  return error(
    "SM4004",
    `${subject}: ${target} can be absent, because ${reason}; but its type does not allow that.`,
    `Add "| null" to the type, rule such rows out, or promise that it never is with @NotNull(${JSON.stringify(label)}).`,
  );
}

export function columnTie(subject: string, target: string, columns: readonly ResultColumn[]): Problem {
  return error(
    "SM4005",
    `${subject}: ${list(columns.map(({ source }) => source))} could each fill ${target}.`,
    "Select only one of them, or label them apart with AS. A nested property takes labels such as song$id.",
  );
}

export function itemTie(subject: string, target: string, aliases: readonly string[]): Problem {
  return error(
    "SM4006",
    `${subject}: the FROM items ${list(aliases)} could each fill ${target}.`,
    "Give the right one the property's namespace as its alias, or label its columns namespace$column.",
  );
}

export function namespaceTie(subject: string, targets: readonly string[], namespace: string): Problem {
  return error(
    "SM4007",
    `${subject}: ${list(targets)} each claim the columns of "${namespace}".`,
    `Give each property its own namespace or prefix, or label the columns with their whole path, as in parent$${namespace}$id.`,
  );
}

export function strayColumn(subject: string, label: string): Problem {
  return warning(
    "SM4008",
    `${subject}: no property takes the column "${label}".`,
    "Check that its prefix is a nested property's namespace and that the rest names a property there, or remove it.",
  );
}

export function missingKey(subject: string, type: string, unselected: readonly string[]): Problem {
  if (unselected.length === 0) {
    const remedy =
      "Mark the properties that identify one with @PrimaryKey, or take all its columns from one table that has a primary key and gives no collection below.";
    return error("SM4009", `${subject} folds rows into ${type}, which has no @PrimaryKey.`, remedy);
  }
  const remedy = "Select the whole key, and keep it in the type.";
  return error("SM4009", `${subject} folds rows into ${type}, but lacks ${list(unselected)} of its key.`, remedy);
}

export function scalarListColumns(subject: string, target: string, prefix: string): Problem {
  return error(
    "SM4010",
    `${subject}: ${target} is an array of scalars, which needs a key to tell equal values apart.`,
    `Select both ${prefix}key and ${prefix}value, or declare it as a Set.`,
  );
}

export function undecidedPresence(subject: string, target: string, label: string): Problem {
  return error(
    "SM4011",
    `${subject}: ${target} has only the merged column "${label}" to show whether its join found a row, and that cannot.`,
    "Select the joined table's own key too, with its alias in front.",
  );
}

export function limitedFold(subject: string): Problem {
  return error(
    "SM4012",
    `${subject} folds rows, so a LIMIT, OFFSET or FETCH here would cut a parent's collection short.`,
    "Limit the root in a subquery, and order outside too: from (select * from movie order by id limit 10) m left join … order by m.id",
  );
}

export function unorderedStream(subject: string, key: readonly string[]): Problem {
  return error(
    "SM4013",
    `${subject} streams folded results, so the rows of each must be adjacent, and its ORDER BY does not ensure that.`,
    `Order by ${key.join(", ")} before any column of a collection.`,
  );
}

export function notOneColumn(subject: string, use: TypeUse, count: number, isMap: boolean): Problem {
  return error(
    "SM4014",
    `${subject} returns ${use.text}, which is read from one column, but the statement gives ${count}.`,
    `${isMap ? 'Name the values\' column with @ValueColumn("label")' : "Select one column"}, or return an object type.`,
  );
}

export function noRows(subject: string, use: TypeUse, allowed: string): Problem {
  return error("SM4015", `${subject} returns ${use.text}, but its statement gives no rows.`, `Return ${allowed}.`);
}

export function mapWithoutKey(subject: string, columnCount: number): Problem {
  const orWhole = columnCount === 1 ? " If the one column holds the whole Map as JSON, add @SingleValue instead." : "";
  return error(
    "SM4016",
    `${subject} returns a Map, but names no column for its keys.`,
    `Add @KeyColumn("label").${orWhole}`,
  );
}

export function keyWithoutMap(subject: string): Problem {
  return error(
    "SM4017",
    `${subject} has a @KeyColumn or @ValueColumn that plays no part in its result.`,
    "Return Promise<Map<K, V>> without a reducer or mapper for the values, or remove the annotation.",
  );
}

export function idlePrefix(subject: string): Problem {
  return error(
    "SM4036",
    `${subject} has a @ColumnPrefix, but builds no object from columns by their names.`,
    "Remove the annotation. A reducer or a mapper gives its prefix to row.getRow.",
  );
}

export function unknownLabel(subject: string, label: string, known: readonly string[]): Problem {
  return error(
    "SM4018",
    `${subject} selects no column "${label}".`,
    `${didYouMean(label, known)}There are: ${known.join(", ") || "none"}.`,
  );
}

export function tooDeep(subject: string, limit: number): Problem {
  return error(
    "SM4019",
    `${subject} nests objects more than ${limit} deep.`,
    "Split the query, or keep the deep part as JSON.",
  );
}
