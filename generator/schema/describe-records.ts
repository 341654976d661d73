import type { Form } from "../model/json-facts.js";
import type { PgType } from "../model/pg-type.js";
import type { RecordFacts } from "../model/record-facts.js";
import type { Edit } from "../sql/edits.js";
import { columnForms, fieldForms } from "../sql/json/columns.js";
import { createFormReader } from "../sql/json/expression.js";
import type { FormReader } from "../sql/json/forms.js";
import { fieldName } from "../sql/records/constructors.js";
import { Readers } from "../sql/records/readers.js";
import { aliasOf, argumentSpans, referenceSpan } from "../sql/records/spans.js";
import { traceField, traceFieldOf, type RowSite, type Trace } from "../sql/records/trace.js";
import type { Output } from "../sql/walk/scope.js";
import type { WalkedStatement } from "../sql/walk/statement.js";
import { nullabilityOf, oneOf } from "../sql/walk/value.js";
import type { Engine } from "./engine.js";

interface Described {
  readonly engine: Engine;
  readonly typeOf: (id: number) => Promise<PgType>;
  readonly walked: WalkedStatement;
  readonly parameterCount: number;
  /** The SQL that is sent, with further edits. */
  sqlWith(...edits: Edit[]): string;
}

/** The result's types, with the fields of anonymous records, and with what the SQL says about each row value. */
export async function describeRecords(described: Described, types: readonly PgType[]): Promise<PgType[]> {
  if (!types.some(holdsRecords)) return [...types];
  const readers = new Readers(described.walked);
  const formReader = createFormReader(described.walked.levels[0]?.outer.walk);

  async function typeWith(type: PgType, trace: Trace | undefined): Promise<PgType> {
    if (type.kind === "array") return { ...type, element: await typeWith(type.element, trace) };
    const [site, ...others] = trace?.sites ?? [];
    const names = ({ fields }: RowSite): string => fields.map(({ name }) => name).join("\0");
    if (!trace || !site || others.some((other) => other.fields.length !== site.fields.length)) return type;
    const isNamed = type.fields !== undefined;
    // An anonymous record can be read only if sqlmap may rewrite it where it is made.
    if (!isNamed && (trace.isShared || others.some((other) => names(other) !== names(site)))) return type;
    const types = type.fields?.map((field) => field.type) ?? (await fieldTypes(site, described));
    if (types?.length !== site.fields.length) return type;

    const fields = site.fields.map(async (field, index) => {
      const inner = trace.sites.map((one) => traceFieldOf(one, one.fields[index]!, readers));
      const isTraced = holdsRecords(types[index]!) && inner.every((one) => one !== undefined);
      const merged = isTraced && {
        ...inner[0]!,
        sites: inner.flatMap(({ sites }) => sites),
        isCompared: trace.isCompared || inner.some(({ isCompared }) => isCompared),
      };
      return {
        name: type.fields?.[index]!.name ?? field.name!,
        type: merged ? await typeWith(types[index]!, merged) : types[index]!,
      };
    });
    const made: RecordFacts = {
      nullability: nullabilityOf(oneOf(trace.sites.map(({ value }) => value))),
      isAggregated: trace.isAggregated,
      keeps: isNamed
        ? "nothing"
        : trace.isCompared
          ? "values"
          : trace.sites.some((one) => one.isConstructor)
            ? "fields"
            : "nothing",
      fields: site.fields.map((field, index) => ({
        nullability: nullabilityOf(oneOf(trace.sites.map((one) => one.fields[index]!.value))),
        mayBeDomain: !isNamed && (others.length > 0 || storedTypeId(field) === undefined),
        forms: trace.sites.flatMap((one) => formsOf(one, one.fields[index]!, formReader)),
      })),
    };
    return { ...type, fields: await Promise.all(fields), made };
  }

  const { outputs } = described.walked.query;
  return Promise.all(
    types.map((type, index) => (holdsRecords(type) ? typeWith(type, traceField(outputs[index]!, readers)) : type)),
  );
}

function holdsRecords(type: PgType): boolean {
  if (type.kind === "array") return holdsRecords(type.element);
  return type.fields !== undefined || (type.kind === "scalar" && type.name === "record" && type.oid !== undefined);
}

function formsOf({ scope }: RowSite, field: Output, reader: FormReader): readonly Form[] {
  if (field.value.category === "text" || field.value.category === "other") return [];
  return field.column ? columnForms(field.column, scope, reader) : fieldForms(field, reader);
}

function storedTypeId({ column }: Output): number | undefined {
  const { relation, name } = (!column?.merged && column?.origin) || {};
  return relation?.columns.find((stored) => stored.name === name)?.typeId;
}

/** The server does not describe an anonymous record's fields, but it gives a parameter beside each the field's type. */
async function fieldTypes(
  site: RowSite,
  { engine, typeOf, walked, parameterCount, sqlWith }: Described,
): Promise<PgType[] | undefined> {
  const { parser, statement } = walked;
  const stored = site.fields.map(storedTypeId);
  if (stored.every((id) => id !== undefined)) return Promise.all(stored.map(typeOf));
  const parameter = (index: number): string => `$${parameterCount + index + 1}`;
  const around = (start: number, end: number, before: string, after: string): Edit[] => [
    { start, end: start, text: before },
    { start: end, end, text: after },
  ];
  let edits: Edit[];
  if (site.isConstructor) {
    edits = argumentSpans(statement, site).flatMap(({ start, end }, index) =>
      around(start, end, "coalesce(", `, ${parameter(index)})`),
    );
  } else {
    const alias = aliasOf(statement, site);
    const typed = site.fields.map(
      ({ name }, index) => `coalesce(${alias}.${fieldName(parser, name!)}, ${parameter(index)})`,
    );
    const { start, end } = referenceSpan(statement, site.node);
    edits = around(start, end, `case when row(${typed.join(", ")}) is null then null else `, " end");
  }
  const answer = await engine.describe(sqlWith(...edits));
  return answer.ok
    ? Promise.all(answer.parameterTypes.slice(parameterCount).map((id, index) => typeOf(stored[index] ?? id)))
    : undefined;
}
