import { unexpectedNull, ValueError, within } from "../value-error.js";
import { quote } from "./encode-array.js";
import { type Encoder, encodeText } from "./encode.js";
import type { Decoder } from "./types.js";
import { wrongKind } from "./wrong-kind.js";

const PAIR = /"([^"\\]*(?:\\.[^"\\]*)*)"=>(?:NULL|"([^"\\]*(?:\\.[^"\\]*)*)")(?:, |$)/gsy;

/** Without `whenNull`, a NULL value is an error. */
export function decodeHstore<T, Null = never>(
  decode: Decoder<T>,
  format: { readonly whenNull?: Null } = {},
): Decoder<Record<string, T | Null>> {
  return (text, json) => {
    let end = 0;
    const entries = Array.from(text.matchAll(PAIR), ([pair, key, value]): [string, T | Null] => {
      end += pair.length;
      const name = unescaped(key!);
      try {
        if (value !== undefined) return [name, decode(unescaped(value), json)];
        if ("whenNull" in format) return [name, format.whenNull as Null];
        throw unexpectedNull();
      } catch (error) {
        throw within(name, error);
      }
    });
    if (end < text.length) throw new ValueError("is not an hstore");
    // Assignment would lose the key "__proto__".
    return Object.fromEntries(entries);
  };
}

function unescaped(text: string): string {
  return text.replace(/\\(.)/gs, "$1");
}

/** A key whose value is undefined is left out, as in JSON. */
export function encodeHstore(encode: Encoder, allowNull = false): Encoder {
  return (value) => {
    // A Map has no properties, so it would be stored as empty.
    if (Object.prototype.toString.call(value) !== "[object Object]") throw wrongKind(value, "a plain object");
    try {
      return Object.entries(value as object)
        .filter(([, item]) => item !== undefined)
        .map(([key, item]) => {
          if (item === null && !allowNull) throw wrongKind(item, "a value");
          return `${quote(encodeText(key))}=>${item === null ? "NULL" : quote(encode(item))}`;
        })
        .join();
    } catch (error) {
      // These keys are bound data, which no error may hold.
      throw within("*", error);
    }
  };
}
