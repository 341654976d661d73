import type { Conversion } from "../generator/model/conversion.js";

type Scalar = (Conversion & { kind: "scalar" })["scalar"];

interface ScalarFunctions {
  /** The row's own method, where it has one. */
  readonly method?: string;
  readonly decode: string;
  readonly encode: string;
  /** What is used instead under `timestampZone: "local"`. */
  readonly local?: Partial<Pick<ScalarFunctions, "decode" | "encode">>;
}

const ZONELESS_DATE = {
  decode: "decodeDate",
  encode: "encodeDate",
  local: { decode: "decodeLocalDate", encode: "encodeLocalDate" },
};

const FUNCTIONS: Readonly<Record<Scalar, ScalarFunctions>> = {
  int: { method: "int", decode: "decodeInt", encode: "encodeInt" },
  bigint: { method: "bigint", decode: "decodeBigint", encode: "encodeBigint" },
  float: { decode: "decodeFloat", encode: "encodeFloat" },
  text: { method: "text", decode: "decodeText", encode: "encodeText" },
  boolean: { method: "boolean", decode: "decodeBoolean", encode: "encodeBoolean" },
  instantText: {
    decode: "decodeInstantText",
    encode: "encodeTimestampText",
    local: { encode: "encodeLocalInstantText" },
  },
  timestampText: {
    decode: "decodeTimestampText",
    encode: "encodeTimestampText",
    local: { encode: "encodeLocalTimestampText" },
  },
  dayText: { decode: "decodeDayText", encode: "encodeDayText" },
  intervalText: { decode: "decodeIntervalText", encode: "encodeText" },
  periodText: { decode: "decodePeriodText", encode: "encodeText" },
  instant: { decode: "decodeDate", encode: "encodeDate" },
  timestamp: ZONELESS_DATE,
  day: ZONELESS_DATE,
  bytes: { decode: "decodeBytes", encode: "encodeBytes" },
  buffer: { decode: "decodeBuffer", encode: "encodeBytes" },
};

/** For some decoders, the runtime's function that does the same straight from the row's bytes. */
export const BYTE_READERS: Partial<Record<string, string>> = { decodeDate: "readDate", decodeFloat: "readFloat" };

/** The runtime's functions for one row of the type table. */
export function scalarFunctions(scalar: Scalar, localTimestamps: boolean): ScalarFunctions {
  return { ...FUNCTIONS[scalar], ...(localTimestamps && FUNCTIONS[scalar].local) };
}
