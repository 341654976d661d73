import { columnsLabelled, loose } from "../../runtime/naming/labels.js";
import { Closure } from "../model/closure.js";
import { same } from "../model/dependencies.js";
import type { Description } from "../model/description.js";
import type { UntypedStatement } from "../model/declarations.js";
import { alwaysGivesRow } from "../sql/row-count.js";
import type { ColumnTypes, TypedColumn } from "./columns.js";
import { arrayOf, orNull, print, type TypeText, Undecided } from "./type-text.js";

const WITHOUT_ROWS = { query: "void", update: "number", batch: "number[]", copy: "number" };

/** The `T` of a statement's `Promise<T>`. A COPY has no description. */
export async function resultTypeOf(
  statement: UntypedStatement,
  description: Description | undefined,
  types: ColumnTypes,
): Promise<TypeText> {
  const { action, shapedBy, keyColumn, singleValueResult } = statement;
  if (shapedBy) throw new Undecided(`With @${shapedBy}, the SQL alone does not decide the type.`);
  if (!description?.columns.length) return WITHOUT_ROWS[action.kind];
  const columns = typedColumnsOf(description);
  if (columns.every(({ type }) => type.kind === "scalar" && type.name === "void")) return "void";
  if (keyColumn !== undefined) return mapOf(statement, keyColumn, description, types);
  const row = rowOf(columns, types);
  if (!singleValueResult && (action.kind === "batch" || !identifyRow([], description))) return arrayOf(row);
  // An array that is returned by itself would be taken for the list of rows.
  const isArray = !singleValueResult && /\[\]( \| null)?$/.test(print(row));
  return orNull(isArray ? types.objectOf(columns) : row, !(await alwaysGivesRow(description.sql)));
}

function typedColumnsOf({ columns, json }: Description): TypedColumn[] {
  return columns.map((column, index) => ({ ...column, forms: json.columns[index] }));
}

function rowOf(columns: readonly TypedColumn[], types: ColumnTypes): TypeText {
  const [sole, other] = columns;
  // A property with the label of the sole column would be filled from that column, and not from its field.
  const isValue = !other && !sole!.type.fields?.some(({ name }) => loose(name) === loose(sole!.label));
  return isValue ? types.typeOf(sole!) : types.objectOf(columns);
}

/** Whether no two rows can agree in these columns. */
function identifyRow(columns: readonly number[], { dependencies }: Description): boolean {
  const given = columns.map((index) => same(dependencies.columns[index]!));
  return new Closure(dependencies, given, { proven: true }).determines(...dependencies.rows);
}

function mapOf(statement: UntypedStatement, keyColumn: string, description: Description, types: ColumnTypes): TypeText {
  const columns = typedColumnsOf(description);
  const indexOf = (label: string): number => {
    const [index, rival] = columnsLabelled(
      label,
      columns.map((column) => column.label),
    );
    if (index === undefined || rival !== undefined) throw new Undecided(`Select exactly one column called "${label}".`);
    return index;
  };
  const { action, valueColumn, singleValueResult } = statement;
  const key = indexOf(keyColumn);
  const value = valueColumn === undefined ? types.objectOf(columns) : types.typeOf(columns[indexOf(valueColumn)]!);
  const isUnique = singleValueResult || (action.kind !== "batch" && identifyRow([key], description));
  return ["Map<", types.typeOf(columns[key]!), ", ", isUnique ? value : arrayOf(value), ">"];
}
