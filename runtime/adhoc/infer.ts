import { encodeJson, storeAsIs } from "../json/store.js";
import type { JsonCodec } from "../json-codec.js";
import { ValueError } from "../value-error.js";
import { encodeArray, encodeUntypedArray } from "../values/encode-array.js";
import { encodeDate, encodeLocalDate } from "../values/encode-time.js";
import { encodeBytes, encodeFloat, type Encoder, encodeText } from "../values/encode.js";
import type { Zone } from "../values/zone.js";

/** Encodes by what the value is, for an argument that has no declared type. */
export function encodeByKind(json: JsonCodec, zone: Zone = "utc"): Encoder {
  function encode(value: unknown): string {
    if (typeof value === "string") return encodeText(value);
    if (typeof value === "number") return encodeFloat(value);
    if (typeof value === "bigint" || typeof value === "boolean") return String(value);
    if (ArrayBuffer.isView(value)) return encodeBytes(value);
    const tag = Object.prototype.toString.call(value);
    if (tag === "[object Date]") return (zone === "local" ? encodeLocalDate : encodeDate)(value);
    if (Array.isArray(value) || tag === "[object Set]") {
      const nested = [...(value as Iterable<unknown>)].some((item) => Array.isArray(item));
      return encodeArray(encode, { allowNull: true, nested })(value);
    }
    if (tag === "[object Object]" && isPlain(value as object)) return encodeJson(json, storeAsIs)(value);
    throw new ValueError("has no plain form to store", "Encode it yourself, or bind it with an @Entity's binder.");
  }
  return (value) => (typeof value === "object" && !isPlain(value!) ? encodeUntypedArray(encode) : encode)(value);
}

function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
