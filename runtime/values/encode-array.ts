import { ValueError, within } from "../value-error.js";
import type { Encoder } from "./encode.js";
import { iterableOf, wrongKind } from "./wrong-kind.js";

interface ArrayFormat {
  readonly allowNull?: boolean;
  /** The elements are the array's next dimension. */
  readonly nested?: boolean;
  readonly delimiter?: string;
}

/** Takes an array, a Set or any other iterable object. */
export function encodeArray(element: Encoder, format: ArrayFormat = {}): Encoder {
  const { allowNull = false, nested = false, delimiter = "," } = format;
  return (value) => {
    const items = iterableOf(value);
    const spellings: string[] = [];
    try {
      for (const item of items) {
        if (item !== null && item !== undefined)
          spellings.push(nested ? dimension(element(item)) : quote(element(item)));
        else if (allowNull && !nested) spellings.push("NULL");
        else throw wrongKind(item, nested ? "an array, since PostgreSQL has no NULL rows in a matrix" : "a value");
      }
    } catch (error) {
      throw within(spellings.length, error);
    }
    return `{${spellings.join(delimiter)}}`;
  };
}

/** For `in (:id)` with one value. */
export function encodeAsList(encodeList: Encoder): Encoder {
  return (value) => encodeList([value]);
}

/**
 * For an array whose column is not known. `{}` is also JSON, so a json column would take the empty array for an
 * object. PostgreSQL's arrays count a form feed as white space and its JSON does not, which makes that an error.
 */
export function encodeUntypedArray(encode: Encoder): Encoder {
  return (value) => encode(value).replace(/^\{\}$/, "{\f}");
}

export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

function dimension(text: string): string {
  if (text === "{}") throw new ValueError("is an empty inner array, which PostgreSQL would drop", "Store it as JSON.");
  return text;
}
