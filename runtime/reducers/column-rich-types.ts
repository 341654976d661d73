// A result does not name a user-defined type, so these read any column of one, and its text must show that it fits.
import { decodeJson, type Reviver } from "../json/document.js";
import { reviveFloats, reviveMultirange, reviveTemporal } from "../json/rich-types.js";
import { decodePeriodText } from "../values/decode-styled.js";
import { TEMPORAL_COLUMNS, type TemporalName } from "../values/table.js";
import type { TemporalClass } from "../values/temporal.js";
import type { Decoder } from "../values/types.js";
import { conversion, type Conversion } from "./column-types.js";
import { UNKNOWN_ELEMENT } from "./decoders.js";

function isUnnamed(typeName: string | undefined): boolean {
  return typeName === undefined || typeName === UNKNOWN_ELEMENT;
}

/** Revivers work only within a document, so the text becomes one. */
function asDecoder<T>(revive: Reviver<T>): (text: string) => T {
  const decode = decodeJson(revive);
  return (text) => decode(JSON.stringify(text), JSON);
}

/** For a type whose reviver reads the server's text too. */
function revivedColumn<T>(name: string, revive: Reviver<T>, fits: (typeName: string) => boolean): Conversion<T> {
  const decode = asDecoder(revive);
  return conversion(
    name,
    () => revive,
    (typeName) => {
      if (isUnnamed(typeName)) return decode;
      if (!fits(typeName!)) return undefined;
      // Only the ranges of dates and timestamps have names here.
      return typeName!.endsWith("range") ? (text): T => decode(decodePeriodText(text)) : decode;
    },
  );
}

export function rangeColumn<T>(revive: Reviver<T>): Conversion<T> {
  return revivedColumn("a range", revive, (typeName) => /(?<!multi)range$/.test(typeName));
}

/** Adds multiranges to what an array or a Set of ranges reads. */
export function multirangeColumn<T>(array: Conversion<T>): Conversion<T> {
  const reviver: Conversion<T>["reviver"] = (zone) => reviveMultirange(array.reviver(zone));
  const plain: Conversion<T>["decoder"] = (typeName, zone) => {
    const multirange = asDecoder(reviver(zone));
    if (typeName?.endsWith("multirange")) return (text) => multirange(decodePeriodText(text));
    const decode = array.decoder(typeName === UNKNOWN_ELEMENT ? undefined : typeName, zone);
    // An array quotes its ranges, so only a multirange has a bracket after its brace.
    const either: Decoder<T> = (text, json) => (/^\{[[(]/.test(text) ? multirange(text) : decode!(text, json));
    return decode && either;
  };
  return conversion(array.name, reviver, plain);
}

export const floatsColumn = /* @__PURE__ */ revivedColumn("a Float32Array", reviveFloats, () => false);

export function temporalColumn<T>(name: TemporalName, temporalClass: TemporalClass<T>): Conversion<T> {
  const revive = reviveTemporal(name, temporalClass);
  return revivedColumn(`a Temporal.${name}`, revive, (typeName) => typeName === TEMPORAL_COLUMNS[name]);
}
