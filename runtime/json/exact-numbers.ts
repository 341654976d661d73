// JSON.parse rounds numbers, and Node 20 does not show a reviver their text. So when a number is needed digit for
// digit, the document is parsed again, with each number that a double would respell turned into a marked string.

/** A noncharacter first, and a random part, so that stored text cannot pass for a marked number. */
let mark: string | undefined;

const NUMBER = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

/** The text with its inexact numbers marked; undefined if it has none. */
export function markInexactNumbers(text: string): string | undefined {
  mark ??= `\uFDD0${Math.random().toString(36).slice(2)}:`;
  let marked = "";
  let copied = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at]!;
    if (character === '"') {
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === "\\") at++;
    } else if (character === "-" || (character >= "0" && character <= "9")) {
      NUMBER.lastIndex = at;
      const digits = NUMBER.exec(text)?.[0] ?? character;
      if (String(Number(digits)) !== digits) {
        marked += `${text.slice(copied, at)}"${mark}${digits}"`;
        copied = at + digits.length;
      }
      at += digits.length - 1;
    }
  }
  return copied > 0 ? marked + text.slice(copied) : undefined;
}

/** The digits of a marked number; undefined for any other value. */
export function markedDigits(value: unknown): string | undefined {
  return mark !== undefined && typeof value === "string" && value.startsWith(mark)
    ? value.slice(mark.length)
    : undefined;
}

/** Turns marked numbers back into numbers, at any depth. */
export function unmark(value: unknown): unknown {
  if (typeof value !== "object" || value === null) {
    const digits = markedDigits(value);
    return digits === undefined ? value : Number(digits);
  }
  if (Array.isArray(value)) return value.map(unmark);
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, unmark(item)]));
}

/** JSON text for a value whose numbers may be marked. */
export function stringifyExactly(value: unknown): string {
  const text = JSON.stringify(value);
  return mark === undefined ? text : text.replace(new RegExp(`"${mark}([^"]*)"`, "g"), "$1");
}
