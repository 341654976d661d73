import { NO_DEPENDENCIES } from "../../model/dependencies.js";
import type { ResultColumn } from "../../model/description.js";
import type { Form } from "../../model/json-facts.js";
import { fieldNamesIn, type PgType } from "../../model/pg-type.js";
import { Columns } from "../columns.js";
import type { PlanContext } from "../context.js";

type FieldColumn = ResultColumn & { readonly forms: readonly Form[] };

/** A NOT NULL column says nothing of a composite value that was stored or computed, only of a table's own rows. */
export function fieldColumns({ fields = [], made }: PgType, { span, label: outer }: ResultColumn): FieldColumn[] {
  return fields.map(({ name, type }, position) => ({
    label: name,
    type,
    form: "star",
    items: [],
    source: `${outer}.${name}`,
    nullability: made?.fields[position]!.nullability ?? { own: "unknown", nulledBy: [] },
    forms: made?.fields[position]!.forms ?? [],
    span,
  }));
}

/** A record's fields as the result of a statement that has no FROM items, and none of the method's annotations on rows. */
export function columnsOf(
  fields: readonly FieldColumn[],
  { statement, sql, description }: Columns,
  context: PlanContext,
): Columns {
  const { name, location, action, parameters, returns } = statement;
  const names = fields.flatMap(({ label, type }) => [label, ...fieldNamesIn(type)]);
  const notNull = statement.notNull.filter(({ value }) => names.includes(value));
  const { placeholders, lookalikes, writes } = description;
  return new Columns(
    { name, location, action, parameters, returns, notNull, singleValueResult: false },
    sql,
    {
      ...{ sql: description.sql, placeholders, lookalikes, writes, columns: fields, fromItems: [], orderBy: [] },
      dependencies: NO_DEPENDENCIES,
      json: { columns: fields.map(({ forms }) => forms), recordInputs: [] },
      labels: { needed: [], isReturning: false },
    },
    context,
  );
}
