import type { TypeName } from "../statement.js";

export type { TypeName };

/** The ids of the built-in types that sqlmap converts. They are the same in every PostgreSQL. */
export const TYPE_IDS = {
  bool: 16,
  bytea: 17,
  name: 19,
  int8: 20,
  int2: 21,
  int4: 23,
  text: 25,
  json: 114,
  float4: 700,
  float8: 701,
  bpchar: 1042,
  varchar: 1043,
  date: 1082,
  timestamp: 1114,
  timestamptz: 1184,
  numeric: 1700,
  uuid: 2950,
  jsonb: 3802,
  "bool[]": 1000,
  "bytea[]": 1001,
  "name[]": 1003,
  "int8[]": 1016,
  "int2[]": 1005,
  "int4[]": 1007,
  "text[]": 1009,
  "json[]": 199,
  "float4[]": 1021,
  "float8[]": 1022,
  "bpchar[]": 1014,
  "varchar[]": 1015,
  "date[]": 1182,
  "timestamp[]": 1115,
  "timestamptz[]": 1185,
  "numeric[]": 1231,
  "uuid[]": 2951,
  "jsonb[]": 3807,
  "box[]": 1020,
} as const satisfies Record<TypeName, number>;

export const RECORD_TYPE_IDS = { record: 2249, "record[]": 2287 };

export function nameOfTypeId(typeId: number, ids: Readonly<Record<string, number>> = TYPE_IDS): string | undefined {
  return Object.keys(ids).find((name) => ids[name] === typeId);
}

/** Ids from here on are given out as a database is set up, so they differ between databases. */
export const FIRST_CUSTOM_TYPE_ID = 10_000;
