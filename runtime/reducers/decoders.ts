// Decoders by the type that the server reports for a column.
import { decodeJson } from "../json/document.js";
import { reviveAsIs } from "../json/revive-scalars.js";
import { decodeBigint, decodeInt } from "../values/numbers.js";
import type { Decoder } from "../values/types.js";
import { FIRST_CUSTOM_TYPE_ID, nameOfTypeId } from "../values/type-ids.js";
import { ValueError } from "../value-error.js";
import { decodeArray } from "../values/decode-array.js";
import { decodeIntervalText, decodePeriodText } from "../values/decode-styled.js";
import * as time from "../values/decode-time.js";
import { decodeBoolean, decodeBuffer, decodeBytes, decodeText } from "../values/decode.js";
import { decodeFloat } from "../values/decode-float.js";
import { isJsonType, pairingsOf, type Scalar, type ScalarKind } from "../values/table.js";
import type { Zone } from "../values/zone.js";

/** The element of an array whose type is user-defined, such as an array of a domain. A result does not say more. */
export const UNKNOWN_ELEMENT = "an unknown type";

/** Generated statements know these by their ids, so only mappers and reducers need their names. */
const MORE_TYPE_IDS = {
  interval: 1186,
  "interval[]": 1187,
  tsrange: 3908,
  tstzrange: 3910,
  daterange: 3912,
  tsmultirange: 4533,
  tstzmultirange: 4534,
  datemultirange: 4535,
};

export function typeNameOf(typeId: number): string | undefined {
  return nameOfTypeId(typeId) ?? nameOfTypeId(typeId, MORE_TYPE_IDS);
}

export function delimiterOf(arrayType: string | undefined): string {
  return arrayType === "box[]" ? ";" : ",";
}

export function mayBeStructured(typeId: number): boolean {
  const typeName = typeNameOf(typeId);
  if (typeName === undefined) return typeId >= FIRST_CUSTOM_TYPE_ID;
  return isJsonType(typeName) || typeName.endsWith("[]");
}

export function scalarDecoder(scalar: Scalar, zone: Zone): Decoder<unknown> {
  const zoneless = zone === "local" ? time.decodeLocalDate : time.decodeDate;
  return {
    int: decodeInt,
    bigint: decodeBigint,
    float: decodeFloat,
    text: decodeText,
    boolean: decodeBoolean,
    instantText: time.decodeInstantText,
    timestampText: time.decodeTimestampText,
    dayText: time.decodeDayText,
    intervalText: decodeIntervalText,
    periodText: decodePeriodText,
    instant: time.decodeDate,
    timestamp: zoneless,
    day: zoneless,
    bytes: decodeBytes,
    buffer: decodeBuffer,
  }[scalar];
}

/** The first type that the table lists for a column. */
export function naturalDecoder(typeName: string | undefined, zone: Zone): Decoder<unknown> {
  if (isJsonType(typeName)) return decodeJson(reviveAsIs);
  if (!typeName?.endsWith("[]")) return scalarDecoder(Object.values(pairingsOf(typeName))[0]!, zone);
  const delimiter = delimiterOf(typeName);
  const flat = decodeArray(naturalDecoder(typeName.slice(0, -2), zone), { whenNull: null, delimiter });
  const decode: Decoder<unknown> = (text, json) => (/^(\[[^=]*=)?\{\{/.test(text) ? nested : flat)(text, json);
  const nested = decodeArray(decode, { nested: true, delimiter });
  return decode;
}

const SPELLINGS: Readonly<Record<ScalarKind, readonly (readonly [RegExp, Scalar])[]>> = {
  string: [[/^/, "text"]],
  number: [
    [/^-?\d+$/, "int"],
    [/^(-?[\d.]+(e[+-]\d+)?|NaN|-?Infinity)$/, "float"],
  ],
  bigint: [[/^-?\d+$/, "bigint"]],
  boolean: [[/^[tf]$/, "boolean"]],
  date: [[/^/, "timestamp"]],
  bytes: [[/^\\x/, "bytes"]],
  buffer: [[/^\\x/, "buffer"]],
};

/** For an `UNKNOWN_ELEMENT`: the text itself must show that it fits the declared type. */
export function checkingDecoder(kind: ScalarKind, zone: Zone): Decoder<unknown> {
  const decoders = SPELLINGS[kind].map(([spelling, scalar]) => ({ spelling, decode: scalarDecoder(scalar, zone) }));
  return (text, json) => {
    const fitting = decoders.find(({ spelling }) => spelling.test(text));
    if (!fitting) throw new ValueError(`cannot be read as ${kind}`, "Cast the column to an array of a built-in type.");
    return fitting.decode(text, json);
  };
}
