import type { Decoder } from "./types.js";
import { unexpectedNull, ValueError, within } from "../value-error.js";

interface ArrayFormat<Null> {
  /** What a NULL element becomes. Without it, one is an error. */
  readonly whenNull?: Null;
  /** The elements are the array's next dimension. */
  readonly nested?: boolean;
  readonly delimiter?: string;
}

export function decodeArray<T, Null = never>(
  element: Decoder<T>,
  format: ArrayFormat<Null> = {},
): Decoder<(T | Null)[]> {
  const { nested = false, delimiter = "," } = format;
  return (text, json) => {
    // Bounds that do not start at 1 stand in front: [0:1]={a,b}.
    let at = text.startsWith("[") ? text.indexOf("=") + 1 : 0;
    if (text[at++] !== "{" || !text.endsWith("}")) throw new ValueError("is not an array");
    const items: (T | Null)[] = [];
    try {
      while (at < text.length - 1) {
        if ((text[at] === "{") !== nested) {
          throw new ValueError(`has ${nested ? "fewer" : "more"} dimensions than its type`);
        }
        const end = elementEnd(text, at, delimiter);
        const spelling = text.slice(at, end);
        if (spelling !== "NULL") items.push(element(unquote(spelling), json));
        else if ("whenNull" in format) items.push(format.whenNull as Null);
        else throw unexpectedNull();
        at = end + 1;
      }
    } catch (error) {
      throw within(items.length, error);
    }
    return items;
  };
}

export function decodeSet<T>(decode: Decoder<T[]>): Decoder<Set<T>> {
  return (text, json) => new Set(decode(text, json));
}

function elementEnd(text: string, start: number, delimiter: string): number {
  let depth = 0;
  let quoted = false;
  for (let at = start; at < text.length - 1; at++) {
    const character = text[at];
    if (quoted) {
      if (character === "\\") at++;
      else if (character === '"') quoted = false;
    } else if (character === '"') quoted = true;
    else if (character === "{") depth++;
    else if (character === "}") depth--;
    else if (character === delimiter && depth === 0) return at;
  }
  return text.length - 1;
}

function unquote(spelling: string): string {
  return spelling.startsWith('"') ? spelling.slice(1, -1).replace(/\\(.)/gs, "$1") : spelling;
}
