/** The TypeScript types that one plain column can hold. */
export type ScalarKind = "number" | "bigint" | "string" | "boolean" | "date" | "bytes" | "buffer";

/** A conversion between a column's text and a value. Each has a decoder and an encoder. */
export type Scalar =
  | "int"
  | "bigint"
  | "float"
  | "text"
  | "boolean"
  | "instantText"
  | "timestampText"
  | "dayText"
  | "intervalText"
  | "periodText"
  | "instant"
  | "timestamp"
  | "day"
  | "bytes"
  | "buffer";

type Pairings = Readonly<Partial<Record<ScalarKind, Scalar>>>;

const INTEGER: Pairings = { number: "int", bigint: "bigint" };
const FLOAT: Pairings = { number: "float" };
const PERIOD: Pairings = { string: "periodText" };
const OTHER: Pairings = { string: "text" };

// The first pairing of each row is the one for a column whose type is not declared.
const PAIRINGS: Readonly<Record<string, Pairings>> = {
  int2: INTEGER,
  int4: INTEGER,
  int8: { bigint: "bigint", string: "text", number: "int" },
  float4: FLOAT,
  float8: FLOAT,
  numeric: { string: "text", number: "float" },
  bool: { boolean: "boolean" },
  timestamptz: { string: "instantText", date: "instant" },
  timestamp: { string: "timestampText", date: "timestamp" },
  date: { string: "dayText", date: "day" },
  interval: { string: "intervalText" },
  daterange: PERIOD,
  tsrange: PERIOD,
  tstzrange: PERIOD,
  datemultirange: PERIOD,
  tsmultirange: PERIOD,
  tstzmultirange: PERIOD,
  bytea: { bytes: "bytes", buffer: "buffer" },
};

/** The type table, for the generator and the run-time mappers. `typeName` is absent for a type that is not built in. */
export function pairingsOf(typeName: string | undefined): Pairings {
  return (typeName === undefined ? undefined : PAIRINGS[typeName]) ?? OTHER;
}

export type TemporalName = "Instant" | "PlainDateTime" | "PlainDate" | "PlainTime" | "Duration";

/** The column type that each of Temporal's classes pairs with. */
export const TEMPORAL_COLUMNS: Readonly<Record<TemporalName, string>> = {
  Instant: "timestamptz",
  PlainDateTime: "timestamp",
  PlainDate: "date",
  PlainTime: "time",
  Duration: "interval",
};

export function isJsonType(typeName: string | undefined): boolean {
  return typeName === "json" || typeName === "jsonb";
}

export function isTextType(typeName: string | undefined): boolean {
  return typeName === "text" || typeName === "varchar" || typeName === "bpchar" || typeName === "name";
}
