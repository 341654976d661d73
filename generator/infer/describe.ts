import type { Describer, Description } from "../model/description.js";
import type { SqlText } from "../model/location.js";
import type { UntypedStatement } from "../model/declarations.js";
import type { ObjectSite, WritableColumn } from "../model/whole-objects.js";
import type { PlanContext } from "../plan/context.js";
import { planSplices, replaceSpans } from "../plan/splices.js";
import { findObjects } from "../sql/parameters/objects.js";
import { findSplices } from "../sql/splices.js";
import { argumentsOf } from "../plan/parameters.js";
import { NOT_NULL, type TypedColumn } from "./columns.js";
import { Undecided } from "./type-text.js";

export type TargetColumn = WritableColumn & TypedColumn;

/** One text of a statement, described without the help of its declared types. */
export interface DescribedText {
  readonly text: string;
  readonly description: Description;
  readonly sites: readonly (ObjectSite & { readonly columns: readonly TargetColumn[] })[];
}

export async function describeTexts(
  statement: UntypedStatement,
  sql: SqlText,
  describer: Describer,
  context: PlanContext,
): Promise<DescribedText[]> {
  const spliced = planSplices(sql, await findSplices(sql.text), argumentsOf(statement), context);
  if (!spliced) throw new Undecided("First give the parameter of each {{splice}} a union of string literals.");
  return Promise.all(spliced.variants.map((variant) => describeText(variant.sql, describer)));
}

async function describeText(sql: SqlText, describer: Describer): Promise<DescribedText> {
  const found = await findObjects(sql.text);
  const sites = await Promise.all(
    (found?.sites ?? []).map(async (site) => ({ ...site, columns: await columnsOfTable(site.table, describer) })),
  );
  // Any one column can stand for a whole object.
  const standIns = (found?.standIns ?? []).map((standIn, index) => {
    const site = sites[index];
    const name = site?.columns.find((column) => !site.assigned.includes(column.name))?.sqlName;
    if (!name) return standIn;
    return { ...standIn, text: site.command === "insert" ? ` (${name}) values (default)` : ` ${name} = default` };
  });
  const { text } = replaceSpans(sql, standIns);
  return { text, sites, description: await describe(text, describer) };
}

/** The columns that can be written. */
export async function columnsOfTable(table: string, describer: Describer): Promise<TargetColumn[]> {
  const { writable } = await describer.describeTable(table);
  if (!writable) throw new Undecided(`There is no table ${table}.`);
  const { columns } = await describe(`select * from ${table}`, describer);
  return writable.flatMap((column) => {
    const type = columns.find(({ label }) => label === column.name)?.type;
    const nullability = column.notNull ? NOT_NULL : undefined;
    return type && !column.generated ? [{ ...column, label: column.name, type, nullability }] : [];
  });
}

async function describe(text: string, describer: Describer): Promise<Description> {
  const described = await describer.describe(text);
  if (described.ok) return described.description;
  const { message, remedy } = described.problem;
  throw new Undecided(`The SQL has a mistake: ${message} ${remedy}`);
}
