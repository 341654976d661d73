import type { PgType } from "../model/pg-type.js";
import type { Engine } from "./engine.js";

/** Only ids below this one are fixed in PostgreSQL's source. */
const FIRST_ASSIGNED_ID = 10000;

const TYPE = `
  select t.typname::text as name, pg_catalog.format_type(t.oid, null) as display, t.typbasetype as "baseId",
    case when t.typoutput::text = 'array_out' then t.typelem end as "elementId",
    (select typdelim::text from pg_catalog.pg_type where oid = t.typelem) as delimiter,
    case when t.typtype = 'e' then (
      select coalesce(json_agg(enumlabel order by enumsortorder), '[]') from pg_catalog.pg_enum where enumtypid = t.oid
    ) end as labels,
    case when t.typtype = 'c' then (
      select coalesce(json_agg(json_build_array(attname, atttypid::int8) order by attnum), '[]') from pg_catalog.pg_attribute
      where attrelid = t.typrelid and attnum > 0 and not attisdropped
    ) end as attributes,
    t.typrelid::regclass::text as relation,
    (select rngsubtype from pg_catalog.pg_range where rngtypid = t.oid) as "subtypeId",
    (select rngtypid from pg_catalog.pg_range where rngmultitypid = t.oid) as "rangeId",
    t.typname in ('json', 'jsonb') and exists (select from pg_catalog.pg_extension where extname = 'vector') as "mayHoldVectors"
  from pg_catalog.pg_type t where t.oid = $1::text::oid`;

interface TypeRow {
  readonly name: string;
  readonly display: string;
  readonly baseId: number;
  readonly elementId: number | null;
  readonly delimiter: string | null;
  readonly labels: readonly string[] | null;
  readonly relation: string;
  readonly attributes: readonly (readonly [name: string, typeId: number])[] | null;
  readonly subtypeId: number | null;
  readonly rangeId: number | null;
  readonly mayHoldVectors: boolean;
}

/** Looks up each type once. */
export function createTypeReader(engine: Engine): (id: number) => Promise<PgType> {
  const types = new Map<number, Promise<PgType>>();

  function typeOf(id: number): Promise<PgType> {
    if (!types.has(id)) types.set(id, read(id));
    return types.get(id)!;
  }

  async function read(id: number): Promise<PgType> {
    const [row] = await engine.query<TypeRow>(TYPE, [String(id)]);
    if (!row) return { kind: "scalar", name: "unknown", display: "unknown" };
    const { name, display, baseId, elementId, delimiter, labels, attributes } = row;
    if (baseId) return { ...(await typeOf(baseId)), display };
    const common = { display, ...(id < FIRST_ASSIGNED_ID && { oid: id }) };
    if (row.subtypeId) return { ...common, kind: "scalar", name, subtype: await typeOf(row.subtypeId) };
    if (row.rangeId) return { ...common, kind: "scalar", name, range: await typeOf(row.rangeId) };
    if (row.mayHoldVectors) return { ...common, kind: "scalar", name, mayHoldVectors: true };
    if (elementId) return { ...common, kind: "array", element: await typeOf(elementId), delimiter: delimiter ?? "," };
    const fields = attributes?.map(async ([name, typeId]) => ({ name, type: await typeOf(typeId) }));
    if (fields) return { ...common, kind: "scalar", name, relation: row.relation, fields: await Promise.all(fields) };
    return labels ? { ...common, kind: "enum", labels } : { ...common, kind: "scalar", name };
  }

  return typeOf;
}
